package io.volstream.model.filter;

import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.VolatilityQuote;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Retires the strikes that quotes by delta or moneyness have left behind, since each new one has a new strike. */
final class FloatingStrikes {
    /** In standard deviations: just over half the way from one of the usual deltas to the next. */
    private static final double REACH = 0.35;

    private FloatingStrikes() {}

    /** Returns an expiry's strikes, less those near a new quote of that kind at which no quote stands any more. */
    static List<UpdatedStrike> withoutAbandoned(List<UpdatedStrike> strikes, List<OptionQuote> standing) {

        List<UpdatedStrike> floated = new ArrayList<>();
        for (UpdatedStrike one : strikes) {
            if (one.arrival() != null
                    && floats(standing.get(one.arrival().seen().source()))) {
                floated.add(one);
            }
        }
        if (floated.isEmpty()) {
            return strikes;
        }
        Set<Double> quoted = standing.stream().map(OptionQuote::strike).collect(Collectors.toSet());
        return strikes.stream()
                .filter(one -> quoted.contains(one.quote().strike())
                        || one.arrival() != null
                        || floated.stream()
                                .noneMatch(near -> Math.abs(near.y() - one.y())
                                        < REACH * near.quote().stdev()))
                .toList();
    }

    private static boolean floats(OptionQuote quote) {
        VolatilityQuote vols = quote.volatility();
        return vols != null && vols.isRelative();
    }
}
