package io.volstream.publisher.board;

import io.volstream.model.delta.AtmByTenor;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Status;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One update in a few figures.
 *
 * @param sequence the family's sequence
 * @param asOf the time of its last quote
 * @param received when this instance saw it; null for a file
 * @param status how the update ended
 * @param spot the front future of its current level
 * @param levels how many levels it has
 * @param rmsBp the fit's volatility error
 * @param inside the share of quotes repriced within their spread
 * @param used how many quotes were fitted
 * @param rejected how many quotes were rejected
 * @param atm the volatility at the money at the usual tenors
 */
public record Summary(
        long sequence,
        Instant asOf,
        @Nullable Instant received,
        Status status,
        double spot,
        int levels,
        double rmsBp,
        double inside,
        int used,
        int rejected,
        AtmByTenor atm) {
    static Summary of(Family family, @Nullable Instant received) {
        FitSummary fit = family.fit();
        return new Summary(
                family.sequence(),
                family.asOf(),
                received,
                family.status(),
                family.currentLevel().spot(),
                family.levels().size(),
                fit.rmsBp(),
                fit.inside(),
                fit.count(QuoteOutcome.USED),
                fit.rejected(),
                AtmByTenor.of(family));
    }
}
