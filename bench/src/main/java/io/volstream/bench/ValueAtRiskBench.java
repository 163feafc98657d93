package io.volstream.bench;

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
import io.volstream.model.pricing.BookPricer;
import io.volstream.model.pricing.Instrument;
import io.volstream.model.pricing.Position;
import io.volstream.risk.MarketHistory;
import io.volstream.risk.Measure;
import io.volstream.risk.Portfolio;
import io.volstream.risk.Risk;
import io.volstream.risk.RiskReport;
import io.volstream.risk.RiskStatus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Counts the days on which a straddle lost more than the day before's value at risk. */
final class ValueAtRiskBench {
    /** The crash file then starts at the end of February 2020, before its first great fall. */
    private static final int FIRST_DAY = 40;

    private static final double SHORTEST = 30 / 365.0;
    private static final double TAIL = 0.01;

    private ValueAtRiskBench() {}

    static void run(Path data) {
        Table.head("Market", "Days", "Expected", "Long", "Long, less theta", "Short", "Short, less theta", "Inexact");
        backtest("Iron ore, 2025", calibrate(data.resolve("iron-ore-2025.csv.gz"), 0.015));
        backtest("Copper, 2025", calibrate(data.resolve("copper-2025.csv.gz"), 0.015));
        backtest("WTI, March to June 2020", calibrate(data.resolve("wti-2020-crash.csv.gz"), 0.005));
    }

    private static List<Family> calibrate(Path file, double rate) {
        List<PriceSurface> surfaces = new ArrayList<>();
        try (EventLog log = EventLog.read(List.of(file), ReaderSettings.defaults(), Remarks.ignored())) {
            log.forEachSurface(BookSettings.defaults().withRate(rate), Remarks.ignored(), surfaces::add);
        }
        Calibrator calibrator = Calibrator.of(CalibrationSettings.defaults());
        CalibrationState state = CalibrationState.empty();
        List<Family> families = new ArrayList<>();
        for (PriceSurface surface : surfaces) {
            Update update = calibrator.update(state, surface);
            state = update.state();
            update.findFamily().ifPresent(families::add);
        }
        return families;
    }

    /** Each day holds a new straddle at the money, on the first expiry that has 30 days left. */
    static void backtest(String name, List<Family> families) {
        MarketHistory history = MarketHistory.of(families);
        int days = 0;
        int inexact = 0;
        double expected = 0;
        int[] exceeded = new int[4];
        for (int day = FIRST_DAY; day + 1 < families.size(); day++) {
            Family today = families.get(day);
            Optional<Expiry> expiry = today.currentLevel().expiries().stream()
                    .filter(one -> one.tau() >= SHORTEST)
                    .findFirst();
            if (expiry.isEmpty()) {
                continue;
            }
            List<Position> bought = straddle(expiry.get(), "long", 1);
            List<Position> both = Stream.concat(bought.stream(), straddle(expiry.get(), "short", -1).stream())
                    .toList();
            RiskReport report = Risk.of(today).withHistory(history).report(Portfolio.of(today.product(), both));
            double gain = BookPricer.of(families.get(day + 1)).value(bought).total()
                    - report.rows(Measure.VALUE).get(0).value();
            double theta = report.rows(Measure.THETA).get(0).value();
            for (int side = 0; side < 2; side++) {
                double limit = report.rows(Measure.VAR).get(side).value();
                int sign = side == 0 ? -1 : 1;
                exceeded[2 * side] += sign * gain <= limit ? 0 : 1;
                exceeded[2 * side + 1] += sign * (gain - theta) <= limit ? 0 : 1;
            }
            days++;
            // Even the worst of n days is exceeded once in n + 1.
            expected += Math.max(TAIL, 1.0 / (report.pastDays("long").size() + 1));
            inexact += report.rows(Measure.VAR).stream().anyMatch(row -> row.status() == RiskStatus.INEXACT) ? 1 : 0;
        }
        Table.row(name, days, expected, exceeded[0], exceeded[1], exceeded[2], exceeded[3], inexact);
    }

    private static List<Position> straddle(Expiry expiry, String book, double quantity) {
        return Stream.of(OptionType.CALL, OptionType.PUT)
                .map(type -> new Instrument.European(type, expiry.contract(), expiry.future(), expiry.expiry()))
                .map(option -> Position.of("straddle", option, quantity).withBook(book))
                .toList();
    }
}
