package io.volstream.model.family;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The local-volatility surfaces of one product, one for each spot level seen recently.
 *
 * @param product the product's name
 * @param sequence counts the product's families from 1
 * @param asOf the time of the price surface's last quote
 * @param current the index of the level that this update's quotes went to, or that the last good ones did
 * @param levels at least one level, sorted by spot
 * @param status whether this update's quotes were fitted
 * @param message why the status is not OK, or a remark on the input; otherwise empty
 * @param fit how closely this update's quotes were fitted
 * @param curve each future's own volatility and their correlations, at the current level; null if all futures follow
 *     their sheets on one Brownian motion, as in the paper
 * @param marks the marks in force and those that are refused, by expiry and then by time
 */
public record Family(
        String product,
        long sequence,
        Instant asOf,
        int current,
        List<Level> levels,
        Status status,
        String message,
        FitSummary fit,
        @Nullable Curve curve,
        List<Mark> marks) {
    public Family {
        marks = List.copyOf(marks);
        levels = List.copyOf(levels);
        if (current < 0 || current >= levels.size()) {
            throw new IllegalArgumentException(
                    "current level " + current + " is not one of the family's " + levels.size());
        }
    }

    /** Makes a family without a curve. */
    public Family(
            String product,
            long sequence,
            Instant asOf,
            int current,
            List<Level> levels,
            Status status,
            String message,
            FitSummary fit) {
        this(product, sequence, asOf, current, levels, status, message, fit, null, List.of());
    }

    /** Makes a family without marks. */
    public Family(
            String product,
            long sequence,
            Instant asOf,
            int current,
            List<Level> levels,
            Status status,
            String message,
            FitSummary fit,
            @Nullable Curve curve) {
        this(product, sequence, asOf, current, levels, status, message, fit, curve, List.of());
    }

    /** Returns the curve, if the family has one. */
    public Optional<Curve> findCurve() {
        return Optional.ofNullable(curve);
    }

    /** Returns the future whose sheet one without options borrows; nothing for any other. */
    public Optional<String> findNeighbour(String contract) {
        return findCurve()
                .flatMap(known -> known.findFuture(contract))
                .filter(future -> !future.hasOptions())
                .map(CurveFuture::neighbour);
    }

    /** Returns the level of the latest quotes. */
    public Level currentLevel() {
        return levels.get(current);
    }

    /** Returns a family with the status OK, no message and no figures of fit. */
    public static Family of(String product, long sequence, Instant asOf, int current, List<Level> levels) {
        return new Family(
                product,
                sequence,
                asOf,
                current,
                levels,
                Status.OK,
                "",
                FitSummary.of(0, 0, 0, Map.of()),
                null,
                List.of());
    }

    /** Returns a copy with another sequence. */
    public Family withSequence(long sequence) {
        return new Family(product, sequence, asOf, current, levels, status, message, fit, curve, marks);
    }

    /** Returns a copy with another status. */
    public Family withStatus(Status status) {
        return new Family(product, sequence, asOf, current, levels, status, message, fit, curve, marks);
    }

    /** Returns a copy with another message. */
    public Family withMessage(String message) {
        return new Family(product, sequence, asOf, current, levels, status, message, fit, curve, marks);
    }

    /** Returns a copy with other figures of fit. */
    public Family withFit(FitSummary fit) {
        return new Family(product, sequence, asOf, current, levels, status, message, fit, curve, marks);
    }

    /** Returns a copy with other levels, of which the one at an index is current. */
    public Family withLevels(List<Level> levels, int current) {
        return new Family(product, sequence, asOf, current, levels, status, message, fit, curve, marks);
    }

    /** Returns a copy with another curve; with null, one whose futures follow their sheets on one Brownian motion. */
    public Family withCurve(@Nullable Curve curve) {
        return new Family(product, sequence, asOf, current, levels, status, message, fit, curve, marks);
    }

    /** Returns a copy with other marks. */
    public Family withMarks(List<Mark> marks) {
        return new Family(product, sequence, asOf, current, levels, status, message, fit, curve, marks);
    }
}
