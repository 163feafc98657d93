package io.volstream.risk;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.Instrument;
import io.volstream.model.pricing.Position;
import io.volstream.model.testing.PlainBlack;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Invented families, in which each expiry has a sheet of its own. */
final class Markets {
    static final Instant START = Instant.parse("2024-03-04T19:30:00Z");

    /** An expiry some days after the start, whose local volatility has a slope in log-moneyness. */
    record Listed(String contract, int day, double future, double vol, double skew) {
        Listed(String contract, int day, double future, double vol) {
            this(contract, day, future, vol, 0);
        }

        /** Returns Black's price of a call on some day. */
        double call(int today, double strike) {
            return PlainBlack.price(OptionType.CALL, future, strike, vol * Math.sqrt((day - today) / 365.0));
        }

        Position holdCall(double strike, double quantity) {
            return Position.of("call", new Instrument.European(OptionType.CALL, contract, strike, at(day)), quantity);
        }
    }

    private Markets() {}

    static Instant at(int day) {
        return START.plus(Duration.ofDays(day));
    }

    static Family family(String product, int day, Listed... listed) {
        List<Expiry> expiries = new ArrayList<>();
        List<Sheet> sheets = new ArrayList<>();
        for (Listed one : listed) {
            double tau = YearFraction.between(at(day), at(one.day));
            expiries.add(Expiry.of(one.contract, at(one.day), tau, one.future, 1, 0, sheets.size()));
            double[] sigma = {one.vol - 0.3 * one.skew, one.vol, one.vol + 0.1 * one.skew};
            sheets.add(new Sheet(TimeInterpolation.STEP, List.of(Slice.of(tau, new double[] {-0.3, 0, 0.3}, sigma))));
        }
        return Family.of(
                product, day + 1000L, at(day), 0, List.of(Level.of(listed[0].future, at(day), expiries, sheets)));
    }

    static double sum(RiskReport report, Measure measure) {
        return report.rows(measure).stream().mapToDouble(RiskRow::value).sum();
    }

    static RiskRow row(RiskReport report, Measure measure, String bucket) {
        return report.rows(measure).stream()
                .filter(row -> row.bucket().equals(bucket))
                .findFirst()
                .orElseThrow();
    }
}
