package io.volstream.cli.desk;

import io.volstream.ingest.book.BookSettings;
import io.volstream.ingest.files.EventLog;
import io.volstream.ingest.files.ReaderSettings;
import io.volstream.ingest.text.Remarks;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.PlainDupire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An invented market in the tidy layout: three months and a weekly on the first future, with a skew. */
final class Rows {
    static final String HEADER =
            "time,product,contract,expiry,type,strike,bid,ask,price,style,vol,delta,moneyness,contract2,action,note";
    static final Instant START = Instant.parse("2024-03-04T15:00:00Z");
    static final double RATE = 0.03;

    record Month(String contract, Instant expiry, double basis) {}

    static final Month WEEKLY = new Month("A", Instant.parse("2024-03-22T18:30:00Z"), 0);
    static final Month A = new Month("A", Instant.parse("2024-04-17T18:30:00Z"), 0);
    static final Month B = new Month("B", Instant.parse("2024-05-16T18:30:00Z"), -0.5);
    static final Month C = new Month("C", Instant.parse("2024-06-14T18:30:00Z"), -1);

    final List<String> lines = new ArrayList<>();

    Rows copy() {
        Rows copy = new Rows();
        copy.lines.addAll(lines);
        return copy;
    }

    /** Adds a row, given as the names and values of its other cells in turn. */
    Rows row(int second, String contract, Object... cells) {
        Map<Object, Object> row =
                new HashMap<>(Map.of("time", START.plusSeconds(second), "product", "SIM", "contract", contract));
        for (int i = 0; i < cells.length; i += 2) {
            row.put(cells[i], cells[i + 1]);
        }
        lines.add(Stream.of(HEADER.split(",", -1))
                .map(name -> row.getOrDefault(name, "").toString())
                .collect(Collectors.joining(",")));
        return this;
    }

    Rows row(int second, Month month, Object... cells) {
        return row(
                second,
                month.contract,
                Stream.concat(Stream.of("expiry", month.expiry, "style", "E"), Stream.of(cells))
                        .toArray());
    }

    Rows mark(int second, Month month, Object... cells) {
        return row(
                second,
                month,
                Stream.concat(Stream.of("action", "mark", "note", "desk 2"), Stream.of(cells))
                        .toArray());
    }

    Rows futures(int second, double spot) {
        List.of(A, B, C).forEach(month -> row(second, month.contract, "type", "F", "price", spot + month.basis));
        return this;
    }

    /** Adds the futures and a quote of every strike but those that are left out. */
    Rows market(int second, double spot, double vol, Predicate<String> leftOut) {
        futures(second, spot);
        for (Month month : List.of(WEEKLY, A, B, C)) {
            for (int strike = month.equals(WEEKLY) ? 72 : 64; strike <= (month.equals(WEEKLY) ? 88 : 96); strike += 4) {
                if (!leftOut.test(month.contract + strike)) {
                    quote(second, month, spot, strike, vol * Math.pow(strike / spot, -0.3));
                }
            }
        }
        return this;
    }

    Rows market(int second, double spot, double vol) {
        return market(second, spot, vol, option -> false);
    }

    Rows quote(int second, Month month, double spot, double strike, double vol) {
        double price = price(second, month, spot, strike, vol);
        return row(
                second,
                month,
                "type",
                strike < 80 ? "P" : "C",
                "strike",
                strike,
                "bid",
                price * 0.995,
                "ask",
                price * 1.005);
    }

    static double price(int second, Month month, double spot, double strike, double vol) {
        double tau = YearFraction.between(START.plusSeconds(second), month.expiry);
        return Math.exp(-RATE * tau)
                * PlainBlack.price(
                        strike < 80 ? OptionType.PUT : OptionType.CALL,
                        spot + month.basis,
                        strike,
                        vol * Math.sqrt(tau));
    }

    Path write(Path directory) throws IOException {
        return Files.writeString(
                Files.createTempFile(directory, "rows", ".csv"), HEADER + "\n" + String.join("\n", lines) + "\n");
    }

    List<PriceSurface> surfaces(Path directory) throws IOException {
        List<PriceSurface> surfaces = new ArrayList<>();
        try (EventLog log = EventLog.read(List.of(write(directory)), ReaderSettings.defaults(), Remarks.strict())) {
            log.forEachSurface(BookSettings.defaults().withRate(RATE), Remarks.strict(), surfaces::add);
        }
        return surfaces;
    }

    /** Returns every update, with or without a restart before each. */
    List<Update> updates(Path directory, boolean restarts) throws IOException {
        Calibrator calibrator = Calibrator.of(CalibrationSettings.defaults());
        CalibrationState state = CalibrationState.empty();
        List<Update> updates = new ArrayList<>();
        for (PriceSurface surface : surfaces(directory)) {
            updates.add(calibrator.update(
                    restarts ? CalibrationState.restore(state.changesSince(CalibrationState.empty())) : state,
                    surface));
            state = updates.get(updates.size() - 1).state();
        }
        return updates;
    }

    Update last(Path directory) throws IOException {
        List<Update> updates = updates(directory, false);
        return updates.get(updates.size() - 1);
    }

    Family family(Path directory) throws IOException {
        return last(directory).findFamily().orElseThrow();
    }

    static Expiry expiry(Family family, Month month) {
        return family.currentLevel().expiries().stream()
                .filter(one -> one.expiry().equals(month.expiry))
                .findFirst()
                .orElseThrow();
    }

    /** Returns the sheet's volatility at a strike, by a solver that shares no code with the product. */
    static double vol(Family family, Month month, double strike) {
        Expiry expiry = expiry(family, month);
        return PlainDupire.solve(family.currentLevel().sheets().get(expiry.sheet()), expiry.tau())
                .impliedVol(Math.log(strike / expiry.future()));
    }

    /** Returns the stored bytes of all that has been learnt, and of the last surface. */
    static Map<String, String> learnt(Update update) {
        Map<String, byte[]> entries = update.state().changesSince(CalibrationState.empty());
        return Stream.of("model", "curve", "carried")
                .filter(entries::containsKey)
                .collect(Collectors.toMap(key -> key, key -> Integer.toHexString(Arrays.hashCode(entries.get(key)))));
    }
}
