package io.volstream.ingest.tidy;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.ingest.files.Reading;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.VolatilityQuote;
import io.volstream.model.testing.PlainBlack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The columns {@code action}, {@code note} and {@code contract2} in files. */
class DeskRowsTest {
    private static final String START = "2024-03-01T19:30:00Z,";

    @TempDir
    Path directory;

    private Reading read(String header, String... rows) throws IOException {
        return Reading.of(Files.writeString(
                directory.resolve("rows.csv"), header + "\n" + START + String.join("\n" + START, rows) + "\n"));
    }

    @Test
    void eachActionHasItsSubjectAndABadOneIsNamed() throws IOException {
        Reading read = read(
                "time,product,contract,expiry,type,strike,price,vol,action,note",
                "CL,CLK24,,F,,79.1,,bust,typo",
                "CL,CLK24,2024-04-17,,,,,Bust,",
                "CL,CLK24,2024-04-17,P,75,,,bust,",
                "CL,CLK24,2024-04-17,,ATM,,45,mark,desk",
                "CL,CLK24,2024-04-17,C,80,3.1,,release,",
                "CL,CLK24,2024-04-17,C,80,3.1,,sell,",
                "CL,CLK24,2024-04-17,C,80,,,mark,",
                "CL,CLK24,,F,,79,,mark,",
                "CL,CLK24,2024-04-17,,80,,,bust,");
        Instant time = read.events().get(0).time();
        ExpiryTime expiry = new ExpiryTime.At(Instant.parse("2024-04-17T18:30:00Z"));

        assertThat(read.events())
                .hasSize(6)
                .contains(
                        Decision.bustOfFuture("CL", time, "CLK24", 79.1, "typo"),
                        Decision.of("CL", time, Decision.Action.BUST, "CLK24", expiry, null, ""),
                        Decision.of("CL", time, Decision.Action.RELEASE, "CLK24", expiry, null, ""));
        assertThat(((Decision) read.events().get(2)).option().isQuoted()).isFalse();
        assertThat(((Decision) read.events().get(3)).option().volatility())
                .isEqualTo(VolatilityQuote.of(0.45).atMoneyness(1));
        assertThat(read.events().get(5)).isInstanceOf(OptionTick.class);
        assertThat(String.join("\n", read.remarks()))
                .contains(
                        "a mark needs an option with a price or a volatility",
                        "a future cannot be marked",
                        "type is missing");
    }

    @Test
    void aTableOfDecisionsNeedsOnlyTheirColumnsAndASmileOnOneRowMarksEachPillar() throws IOException {
        assertThat(read("time,product,contract,expiry,action", "CL,CLK24,2024-04-17,release")
                        .events())
                .hasSize(1);
        assertThat(read(
                                "time,product,contract,expiry,25P,ATM,25C,action,note",
                                "CL,CLK24,2024-04-17,36%,33%,34%,mark,desk",
                                "CL,CLM24,2024-05-16,,,,release,")
                        .events())
                .map(event -> ((Decision) event).action() + ((Decision) event).note())
                .containsExactly("MARKdesk", "MARKdesk", "MARKdesk", "RELEASE");
    }

    @Test
    void spreadsAndMarksAreNoEvidenceOfAUnitButFollowTheirFiles() throws IOException {
        List<String> rows = new ArrayList<>(
                List.of("ZC,ZCN24,,F,,440,,", "ZC,ZCU24,,F,,450,,", "ZC,ZCN24,2024-06-21,C,450,0.3,,mark"));
        for (int strike = 380; strike <= 520; strike += 10) {
            for (OptionType type : OptionType.values()) {
                rows.add("ZC,ZCN24,2024-06-21," + type + "," + strike + ","
                        + Math.rint(100 * PlainBlack.price(type, 440, strike, 0.14)) / 1e4 + ",,");
                rows.add("ZC,ZCN24,2024-06-21," + type + "," + (strike - 460) / 10 + ",0.04,ZCU24,");
                rows.add("ZC,ZCN24,2024-06-21," + type + "," + (strike - 465) / 10.0 + ",0.04,ZCU24,");
            }
        }

        List<MarketEvent> events = read(
                        "time,product,contract,expiry,type,strike,price,contract2,action", rows.toArray(String[]::new))
                .events();

        assertThat(((Decision) events.get(2)).option().price()).isEqualTo(30);
        assertThat(events)
                .filteredOn(SpreadTick.class::isInstance)
                .hasSize(60)
                .map(event -> ((SpreadTick) event).quote())
                .allMatch(quote -> quote.price() == 4 && quote.tick() > 0 && quote.style() == ExerciseStyle.EUROPEAN);
    }
}
