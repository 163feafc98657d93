package io.volstream.model.fit.mesh;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.Observation;
import io.volstream.model.clean.RoughSmile;
import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Where one slice's unknowns lie, as chosen from the smile that it was planned for.
 *
 * <p>The knots are evenly spaced in xi = asinh(y / scale): dense at the money and sparse in the wings.
 *
 * @param smile the smile's index in its price surface
 * @param contract the underlying future's name
 * @param expiry when the options expire
 * @param tau the years to expiry
 * @param stdev the implied standard deviation at the money
 * @param scale how far from the money the knots stay evenly spaced
 * @param widest the largest implied standard deviation
 * @param lowest the least log-moneyness whose price told its volatility
 * @param highest the greatest such log-moneyness
 * @param points the number of such prices
 * @param knots the knots, in log-moneyness
 * @param prior the prior local volatility at the knots
 * @param anchored whether the outermost knots lie beyond all of the sheet's quotes, and are held to the prior
 */
@SuppressWarnings("ArrayRecordComponent")
public record SlicePlan(
        int smile,
        String contract,
        Instant expiry,
        double tau,
        double stdev,
        double scale,
        double widest,
        double lowest,
        double highest,
        int points,
        double[] knots,
        double[] prior,
        boolean anchored) {
    /** The usual number of knots. With the future they fill a multiple of four unknowns, as the matrix kernels need. */
    public static final int USUAL_KNOTS = 19;

    /** The number for smiles that are quoted more finely than those can follow. */
    public static final int FINE_KNOTS = 39;

    /** The knots reach at least and at most this many standard deviations from the money. */
    private static final double NEAREST = 2.5;

    private static final double FURTHEST = 25;
    /** The least scale, in gaps between strikes: knots that are far closer than the strikes would be wasted. */
    private static final double GAPS = 5;

    /** The relative change of the standard deviation at the money that calls for new knots. */
    private static final double OUTGROWN = 0.15;

    /** Plans the slices of the smiles that share a sheet. */
    public static List<SlicePlan> ofSheet(
            List<Integer> members, CleanSurface surface, PriorSurface prior, boolean anchored, int count) {
        List<DoubleSummaryStatistics> quoted =
                members.stream().map(s -> quotedRange(surface.smiles().get(s))).toList();
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        quoted.forEach(all::combine);
        List<SlicePlan> slices = new ArrayList<>();
        for (int e = 0; e < members.size(); e++) {
            double start = e == 0 ? 0 : slices.get(e - 1).tau;
            slices.add(of(
                    members.get(e),
                    surface.smiles().get(members.get(e)),
                    anchored ? all : quoted.get(e),
                    start,
                    prior,
                    anchored,
                    count));
        }
        return slices;
    }

    private static DoubleSummaryStatistics quotedRange(CleanSmile smile) {
        return smile.observations().stream()
                .filter(one -> one.kind() != Observation.Kind.BOUND)
                .mapToDouble(Observation::y)
                .summaryStatistics();
    }

    private static SlicePlan of(
            int index,
            CleanSmile smile,
            DoubleSummaryStatistics range,
            double start,
            PriorSurface prior,
            boolean anchored,
            int count) {
        RoughSmile outline = smile.outline();
        double stdev = outline.atTheMoney();
        double scale = Math.max(0.8 * stdev, GAPS * Math.min(stdev, outline.finestGap()));
        double first = -xi(reach(-range.getMin(), stdev), scale);
        double last = xi(reach(range.getMax(), stdev), scale);
        double[] knots = new double[count];
        Arrays.setAll(knots, k -> scale * Math.sinh(first + (last - first) * k / (count - 1)));
        double widest = Arrays.stream(knots).map(outline::stdevAt).max().orElse(stdev);
        double[] centre =
                Arrays.stream(knots).map(y -> prior.sigma(start, smile, y)).toArray();
        return new SlicePlan(
                index,
                smile.contract(),
                smile.expiry(),
                smile.tau(),
                stdev,
                scale,
                widest,
                outline.lowest(),
                outline.highest(),
                outline.size(),
                knots,
                centre,
                anchored);
    }

    private static double reach(double quoted, double stdev) {
        return Math.max(NEAREST * stdev, Math.min(FURTHEST * stdev, quoted + 0.3 * stdev));
    }

    /** Returns asinh(y / scale). */
    public static double xi(double y, double scale) {
        double x = Math.abs(y) / scale;
        return Math.copySign(Math.log(x + Math.sqrt(1 + x * x)), y);
    }

    /** Returns whether a knot lies among the prices that told their volatility. */
    public boolean isQuoted(int knot) {
        return knots[knot] >= lowest && knots[knot] <= highest;
    }

    /** Returns the distance between knots in xi. */
    public double spacing() {
        return (xi(knots[knots.length - 1], scale) - xi(knots[0], scale)) / (knots.length - 1);
    }

    /** Returns the knot that starts the interval of a log-moneyness; outside the knots, the nearest interval's. */
    public int knotBelow(double y) {
        return Interpolation.below(knots, y);
    }

    /** Returns the weight, from 0 to 1, of the upper end of a knot's interval at a log-moneyness. */
    public double shareAbove(int knot, double y) {
        return Interpolation.shareAbove(knots, knot, y);
    }

    /** Returns whether a later smile is of the same options, and near enough for these knots to serve. */
    public boolean serves(CleanSmile later) {
        return isOf(later) && Math.abs(later.outline().atTheMoney() / stdev - 1) < OUTGROWN && hasPointsFor(later);
    }

    /** Returns this plan in the place and at the time of a later one for the same options. */
    public SlicePlan inPlaceOf(SlicePlan later) {
        return new SlicePlan(
                later.smile,
                contract,
                expiry,
                later.tau,
                stdev,
                scale,
                widest,
                later.lowest,
                later.highest,
                points,
                knots,
                prior,
                anchored);
    }

    /** Returns whether a later smile is of the same options. */
    public boolean isOf(CleanSmile later) {
        return later.contract().equals(contract) && later.expiry().equals(expiry);
    }

    /** Returns whether a later smile has not far more prices than this was planned for. */
    public boolean hasPointsFor(CleanSmile later) {
        return later.outline().size() < 3 * points + 4;
    }

    public void write(Encoder out) {
        out.integer(smile)
                .text(contract)
                .instant(expiry)
                .number(tau)
                .number(stdev)
                .number(scale)
                .number(widest)
                .number(lowest)
                .number(highest)
                .integer(points)
                .numbers(knots)
                .numbers(prior)
                .small(anchored ? 1 : 0);
    }

    public static SlicePlan read(Decoder in) {
        return new SlicePlan(
                in.integer(),
                in.text(),
                in.instant(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.integer(),
                in.numbers(),
                in.numbers(),
                in.small() == 1);
    }
}
