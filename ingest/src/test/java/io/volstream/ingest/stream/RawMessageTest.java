package io.volstream.ingest.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.tidy.TidyParser;
import io.volstream.ingest.tidy.TidyWriter;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.VolatilityQuote;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RawMessageTest {
    private static final TidyParser PARSER = TidyParser.of(Catalogue.builtIn());
    private static final String CSV = "2024-03-01T19:30:00Z,SIM,SIMK24,2024-04-17,C,82.5,1.71,1.75,,A";
    private static final String JSON = """
            {"time": "2024-03-01T19:30:00Z", "product": "SIM", "contract": "SIMK24", "expiry": "2024-04-17", "type": "C",\
             "strike": 82.5, "bid": "1.71", "ask": 175e-2, "price": null, "style": "A", "venue": {"bid": [9]}}""";
    private static final MarketEvent EVENT = PARSER.parseLine(CSV).orElseThrow();

    private final List<MarketEvent> events = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();

    private void read(String text) {
        RawMessage.read(
                text.getBytes(StandardCharsets.UTF_8), PARSER, events::add, (reason, bytes) -> faults.add(reason));
    }

    @Test
    void csvAndJsonGiveTheSameEvents() {
        read("\uFEFFtime,product,contract,expiry,type,strike,bid,ask,price,style\r\n" + CSV + "\r\n");
        read(JSON + "\n" + JSON);
        read("[\n" + JSON.replace(",", ",\n") + ",\n" + JSON + "]");

        assertThat(faults).isEmpty();
        assertThat(events).hasSize(5).containsOnly(EVENT);
    }

    @Test
    void decisionsAndSpreadsComeUnderAHeaderOfTheirOwnOrAsFields() {
        String start = "2024-03-01T19:30:00Z,SIM,SIMK24,2024-04-17,";
        read(TidyWriter.HEADER + ",action,note,contract2\n" + start + "C,82.5,,,1.8,A,mark,\"desk, by hand\"\n" + CSV
                + "\n" + start + "P,-0.25,,,0.1,,,,SIMM24\n" + start + "C,82.5,,,1.8,A,marc");
        read(JSON.substring(0, JSON.indexOf("\"type\"")) + "\"action\": \"release\", \"note\": \"done\"}");

        assertThat(events)
                .map(MarketEvent::kind)
                .containsExactly(
                        MarketEvent.Kind.DECISION,
                        MarketEvent.Kind.OPTION,
                        MarketEvent.Kind.SPREAD,
                        MarketEvent.Kind.DECISION);
        assertThat(((Decision) events.get(0)).note()).isEqualTo("desk, by hand");
        assertThat(events.get(1)).isEqualTo(EVENT);
        assertThat(faults).singleElement().asString().contains("line 5", "marc", "is not bust, mark or release");
    }

    @Test
    void volatilitiesComeAsAnEleventhCellOrAsFields() {
        String start = "2024-03-01T19:30:00Z,SIM,SIMK24,2024-04-17,C,82.5,";
        String object = JSON.substring(0, JSON.indexOf("\"type\""));
        read(TidyWriter.HEADER + ",vol\n" + start + ",,,A,35%\n" + CSV + ",");
        read(object + "\"delta\": -0.25, \"bidVol\": 0.3, \"askVol\": 0.31}");
        assertThat(faults).isEmpty();
        assertThat(events)
                .map(event -> ((MarketEvent.OptionTick) event).quote().volatility())
                .containsExactly(
                        VolatilityQuote.of(0.35),
                        null,
                        VolatilityQuote.of(0.3, 0.31, Double.NaN).atDelta(-0.25));

        read(String.join("\n", start + "1,71,1.75,,", start + "1,71,1.75,,A", start + ",,1,71,A", start + ",,,A,35.5"));
        assertThat(faults).hasSize(4);
    }

    @Test
    void aBadRowCostsNoOther() {
        read(String.join(
                "\n",
                "{\"time\": ",
                CSV.replace("82.5", "high"),
                JSON,
                "[1, " + JSON + "]",
                "{\"bid\": 1, \"bid\": 2}",
                CSV));

        assertThat(events).hasSize(3).containsOnly(EVENT);
        assertThat(faults).hasSize(4);
        assertThat(faults.get(0)).startsWith("line 1: not valid JSON");
        assertThat(faults.get(1)).startsWith("line 2: ").contains("strike", "high");
        assertThat(faults.get(2)).isEqualTo("line 4: a row must be a JSON object");
        assertThat(faults.get(3)).startsWith("line 5: ").contains("Duplicate");
    }

    @Test
    void rubbishCannotFloodTheDeadLetters() {
        read("x\n".repeat(5000) + CSV);
        RawMessage.read(new byte[] {-1, -2}, PARSER, events::add, (reason, bytes) -> faults.add(reason));

        assertThat(events).containsExactly(EVENT);
        assertThat(faults).hasSize(102).endsWith("4900 more rows cannot be read", "the value is not UTF-8 text");
    }

    @Property(tries = 1000, seed = "1")
    void aDamagedRowIsReadOrRefusedButNeverLost(@ForAll long seed, @ForAll char noise) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder text = new StringBuilder(random.nextBoolean() ? CSV : JSON);
        text.setCharAt(
                random.nextInt(text.length()), random.nextBoolean() ? noise : "{}[]\",:\n".charAt(random.nextInt(8)));
        int before = events.size() + faults.size();

        read(text.toString());

        assertThat(events.size() + faults.size()).isGreaterThan(before);
    }
}
