package io.volstream.model.publish;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Level;
import io.volstream.model.filter.FilterState;
import io.volstream.model.filter.SurfaceErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Gives the current level what only it has: its error bars, and each expiry's source, status and smile. */
public final class CurrentLevel {
    /** What no estimate sees: a smile's roughness from strike to strike, and the solver's grid. It is 3 bp of 30%. */
    private static final double LEAST_ERROR = 0.001;

    /** An error of log volatility that says "unknown". */
    private static final double LARGEST_ERROR = 1;

    private CurrentLevel() {}

    /**
     * Returns the level as it is published.
     *
     * @param fitted the level as the fit has it
     * @param prices each expiry's prices under it
     * @param verdicts each expiry's verdict; none for a fit that was stored without
     * @param state the filter's state after that fit
     * @param rounded whether to drop the digits that say nothing
     */
    public static Level of(
            Level fitted,
            List<DoubleUnaryOperator> prices,
            List<ExpiryVerdict> verdicts,
            FilterState state,
            boolean rounded) {
        SurfaceErrors errors = SurfaceErrors.find(state, fitted).orElse(null);
        boolean hasErrors = fitted.sheets().get(0).slices().get(0).sigmaError().length > 0;
        Level widened = errors != null && hasErrors ? fitted.withSheets(errors.widenedSheets()) : fitted;
        Level level = rounded ? Digits.ofCurrent(widened) : widened;
        if (errors == null || verdicts.isEmpty()) {
            return level;
        }
        List<Expiry> expiries = new ArrayList<>();
        for (Expiry expiry : level.expiries()) {
            int e = expiries.size();
            ExpiryQuality judged = verdicts.get(e).quality();
            double shared = verdicts.get(e).misfit() + Math.pow(LEAST_ERROR, 2);
            BlackSmile smile = SmileSampler.of(
                    expiry,
                    prices.get(e),
                    (y, stdev) -> Math.min(LARGEST_ERROR, Math.sqrt(shared + errors.impliedVariance(e, y, stdev))));
            expiries.add(expiry.withQuality(ExpiryQuality.of(
                    judged.source(), judged.status(), judged.quotes(), judged.quotedStrikes(), smile)));
        }
        return level.withExpiries(expiries);
    }
}
