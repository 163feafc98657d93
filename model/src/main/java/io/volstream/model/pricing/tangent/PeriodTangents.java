package io.volstream.model.pricing.tangent;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Sheet;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.pricing.pde.Cubic;
import io.volstream.model.pricing.pde.Diffusion;
import io.volstream.model.pricing.pde.Europeans;
import io.volstream.model.pricing.pde.PricingGrid;
import io.volstream.model.pricing.sheet.LocalVolatility;
import java.util.Arrays;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.jspecify.annotations.Nullable;

/**
 * The changes of a sheet's local variance, from one listed expiry to the next, that move the later smile in some wanted
 * directions, given how the earlier one has moved. They are what fitting again would find, to first order. Immutable.
 *
 * <p>A change is of the variance's logarithm, constant in time and linear between knots. The tangent of Dupire's equation
 * gives the smile's answer to each knot, and a small ridge problem then gives the knots.
 */
public final class PeriodTangents {
    /** The first of the directions that add 1 to Black's volatility at each pillar of this expiry. */
    public static final int OWN_PILLARS = 0;

    /** The first of those that do so at the expiry before, and leave this smile as it is. */
    public static final int EARLIER_PILLARS = Pillars.COUNT;

    /** Moves each European's price by its Black delta less its delta with the sheet held, on a future of 1. */
    public static final int DELTA = 2 * Pillars.COUNT;

    /** The same for gamma. */
    public static final int GAMMA = DELTA + 1;

    /** Holds Black's volatility at every strike while some time passes, once the future's clock has held it at the money. */
    public static final int THETA = GAMMA + 1;

    public static final int DIRECTIONS = THETA + 1;

    /** With a knot on every other node, knots are about as close as the calibration's. */
    private static final PricingGrid.Resolution RESOLUTION = new PricingGrid.Resolution(0.125, 5, 12);

    private static final int NODES_PER_KNOT = 2;

    /** Prices with less vega than this, beside the money's, fade from the fit before the mesh's edge can spoil them. */
    private static final double LEAST_VEGA = 1e-3;

    /** The penalty on a step from knot to knot, beside the mean weight that the smile gives a knot. A pillar's corners are rounded already. */
    private static final double RIDGE = 5e-4;

    private final Expiry expiry;
    private final double start;
    private final double[] x;
    private final double[] knots;
    /** By knot and direction. */
    private final double[][] logVariance;

    /** By node and direction, the change of the price at the expiry that this achieves. */
    private final double[][] achieved;

    /** Takes the period before, if there is one, the years that pass in the direction {@link #THETA}, and the time on the sheet that the expiry then has. */
    PeriodTangents(
            Sheet sheet,
            Expiry expiry,
            Pillars pillars,
            @Nullable PeriodTangents before,
            Europeans europeans,
            double elapsed,
            double agedTime) {
        this.expiry = expiry;
        start = before == null ? 0 : before.expiry.tau();
        LocalVolatility volatility = new LocalVolatility(sheet, expiry.tau());
        double stdev = volatility.stdev(0);
        double detail = before == null ? stdev : Math.max(new LocalVolatility(sheet, start).stdev(0), stdev / 16);
        double[] y = PricingGrid.nodes(volatility, RESOLUTION, PricingGrid.around(0, 2 * detail));
        PricingGrid mesh = new PricingGrid(y, times());
        Diffusion diffusion = Diffusion.forward(mesh);
        x = diffusion.x();
        knots = new double[(y.length - 1 - mesh.money() % NODES_PER_KNOT) / NODES_PER_KNOT + 1];
        Arrays.setAll(knots, k -> y[mesh.money() % NODES_PER_KNOT + k * NODES_PER_KNOT]);

        // The first columns carry the earlier smile's changes through the period, and the rest raise one knot each.
        double[][] changes = new double[y.length][DIRECTIONS + knots.length];
        double[][] raised = new double[y.length][DIRECTIONS + knots.length];
        double[] timeValue = new double[y.length];
        for (int j = 1; j < y.length - 1; j++) {
            int below = Interpolation.below(knots, y[j]);
            double share = Interpolation.shareAbove(knots, below, y[j]);
            raised[j][DIRECTIONS + below] = 1 - share;
            raised[j][DIRECTIONS + below + 1] = share;
            if (before != null) {
                timeValue[j] = europeans.at(sheet, start, y[j]).timeValue();
                before.carry(x[j], changes[j]);
            }
        }
        LocalVolatility.Cells cells = volatility.cells(y);
        double[] times = mesh.times();
        for (int n = 1; n < times.length; n++) {
            Diffusion.Step step = diffusion.step(timeValue, cells.variance(times[n - 1], times[n]));
            step.tangent(changes, raised);
            timeValue = step.states().end();
        }

        double scale = expiry.future() + expiry.shift();
        BlackTerms terms = new BlackTerms(
                expiry.future(),
                expiry.shift(),
                strike -> scale
                        * europeans
                                .at(sheet, expiry.tau(), Math.log((strike + expiry.shift()) / scale))
                                .timeValue());
        double[][] wanted = new double[y.length][];
        double[] weights = new double[y.length];
        for (int j = 0; j < y.length; j++) {
            Europeans.Point point = europeans.at(sheet, expiry.tau(), y[j]);
            wanted[j] = wanted(
                    x[j], point, terms, pillars, elapsed, elapsed == 0 ? point : europeans.at(sheet, agedTime, y[j]));
            double implied = Black.impliedStdev(y[j], point.timeValue());
            double vega = (Double.isNaN(implied) ? 0 : Black.vega(y[j], implied)) + LEAST_VEGA * Math.sqrt(x[j]);
            weights[j] = j == 0 || j == y.length - 1 ? 0 : (y[j + 1] - y[j - 1]) / (vega * vega);
        }
        logVariance = fit(changes, wanted, weights);
        achieved = new double[y.length][];
        for (int j = 0; j < y.length; j++) {
            achieved[j] = Arrays.copyOf(changes[j], DIRECTIONS);
            for (int k = 0; k < knots.length; k++) {
                Vectors.add(achieved[j], changes[j][DIRECTIONS + k], logVariance[k]);
            }
        }
    }

    private double[] times() {
        double root = Math.sqrt(start / expiry.tau());
        int steps = 3 + (int) (RESOLUTION.steps() * (1 - root));
        double[] times = new double[steps + 1];
        Arrays.setAll(times, n -> expiry.tau() * Math.pow(root + (1 - root) * n / steps, 2));
        return times;
    }

    /** Writes how this period's changes stand at one strike as the next begins. Only its own pillars go on. */
    private void carry(double strike, double[] changes) {
        Cubic cubic = new Cubic(x, strike);
        for (int i = 0; i < Cubic.NODES; i++) {
            double[] own = achieved[cubic.node(i)];
            for (int d = EARLIER_PILLARS; d < DIRECTIONS; d++) {
                changes[d] += cubic.weight(i) * own[d < DELTA ? d - EARLIER_PILLARS : d];
            }
        }
    }

    /** Returns each direction's change of one price at the expiry, all over the shifted future. */
    private double[] wanted(
            double growth,
            Europeans.Point point,
            BlackTerms terms,
            Pillars pillars,
            double elapsed,
            Europeans.Point aged) {
        double scale = expiry.future() + expiry.shift();
        double strike = expiry.future() + scale * (growth - 1);
        BlackGreeks black = terms.at(strike, scale * point.timeValue());
        double[] wanted = new double[DIRECTIONS];
        if (black.stdev() > 0) {
            double[] shares = pillars.shares(strike);
            double vega = black.vega();
            for (int pillar = 0; pillar < shares.length; pillar++) {
                wanted[OWN_PILLARS + pillar] = shares[pillar] * vega * Math.sqrt(expiry.tau()) / scale;
            }
            wanted[DELTA] = black.callDelta() - point.callDelta();
            wanted[GAMMA] = black.gamma() * scale - point.gamma();
            wanted[THETA] = black.timeValue(1 - elapsed / expiry.tau()) / scale - aged.timeValue();
        }
        return wanted;
    }

    private double[][] fit(double[][] changes, double[][] wanted, double[] weights) {
        double[][] normal = new double[knots.length][knots.length];
        double[][] right = new double[knots.length][DIRECTIONS];
        for (int j = 0; j < weights.length; j++) {
            double[] answers = Arrays.copyOfRange(changes[j], DIRECTIONS, changes[j].length);
            double[] missing = Vectors.plus(wanted[j], -1, Arrays.copyOf(changes[j], DIRECTIONS));
            for (int k = 0; k < knots.length; k++) {
                Vectors.add(normal[k], weights[j] * answers[k], answers);
                Vectors.add(right[k], weights[j] * answers[k], missing);
            }
        }
        double ridge = Double.MIN_NORMAL;
        for (int k = 0; k < knots.length; k++) {
            ridge += RIDGE * normal[k][k] / knots.length;
        }
        normal[0][0] += 1e-6 * ridge;
        for (int k = 1; k < knots.length; k++) {
            normal[k][k] += ridge;
            normal[k - 1][k - 1] += ridge;
            normal[k][k - 1] -= ridge;
            normal[k - 1][k] -= ridge;
        }
        return new CholeskyDecomposition(MatrixUtils.createRealMatrix(normal), Double.POSITIVE_INFINITY, 0)
                .getSolver()
                .solve(MatrixUtils.createRealMatrix(right))
                .getData();
    }

    /** Returns each direction's change of a value, given its derivative by the period's log variance at some rising nodes. */
    public double[] changes(double[] nodes, double[] byLogVariance) {
        double[] byKnot = new double[knots.length];
        int below = 0;
        for (int j = 0; j < nodes.length; j++) {
            while (below + 2 < knots.length && knots[below + 1] <= nodes[j]) {
                below++;
            }
            double share = Interpolation.shareAbove(knots, below, nodes[j]);
            byKnot[below] += (1 - share) * byLogVariance[j];
            byKnot[below + 1] += share * byLogVariance[j];
        }
        double[] changes = new double[DIRECTIONS];
        for (int k = 0; k < knots.length; k++) {
            Vectors.add(changes, byKnot[k], logVariance[k]);
        }
        return changes;
    }
}
