package io.volstream.model.calibration;

import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteFit;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one price surface has led to. Immutable. */
public final class Update {
    private final CalibrationState state;
    private final @Nullable Family family;
    private final @Nullable String problem;
    private final Supplier<List<QuoteFit>> quotes;
    private final @Nullable Throwable cause;
    private final List<String> refusals;

    Update(CalibrationState state, @Nullable Family family, @Nullable String problem, Supplier<List<QuoteFit>> quotes) {
        this(state, family, problem, quotes, null, List.of());
    }

    private Update(
            CalibrationState state,
            @Nullable Family family,
            @Nullable String problem,
            Supplier<List<QuoteFit>> quotes,
            @Nullable Throwable cause,
            List<String> refusals) {
        this.cause = cause;
        this.refusals = refusals;
        this.state = state;
        this.family = family;
        this.problem = problem;
        this.quotes = quotes;
    }

    /** Returns the state for the product's next update. */
    public CalibrationState state() {
        return state;
    }

    /**
     * Returns the family. After a failed fit it holds the last good levels, and is empty if there are none. It is also
     * empty, with no {@link #problem()}, when only futures have ticked and there is no surface to carry.
     */
    public Optional<Family> findFamily() {
        return Optional.ofNullable(family);
    }

    /** Returns why the fit failed, if it did. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    Update with(CalibrationState next, @Nullable Family published) {
        return new Update(next, published, problem, quotes, cause, refusals);
    }

    Update withCause(Throwable value) {
        return new Update(state, family, problem, quotes, value, refusals);
    }

    Update withRefusals(List<String> more) {
        return more.isEmpty()
                ? this
                : new Update(
                        state,
                        family,
                        problem,
                        quotes,
                        cause,
                        Stream.concat(refusals.stream(), more.stream()).toList());
    }

    /** Returns a sentence on each of the surface's decisions that was not done, such as a mark that would be an arbitrage. */
    public List<String> refusals() {
        return refusals;
    }

    /** Returns the exception, if the fit broke down. It is for the log: its text is no part of the family. */
    public Optional<Throwable> findCause() {
        return Optional.ofNullable(cause);
    }

    /** Returns every quote beside the model, expiry by expiry. Each call computes them, at about a cold fit's cost. */
    public List<QuoteFit> quotes() {
        return quotes.get();
    }
}
