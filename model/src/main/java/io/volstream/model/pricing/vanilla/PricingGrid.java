package io.volstream.model.pricing.vanilla;

import io.volstream.model.pricing.sheet.LocalVolatility;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The nodes and times on which {@link TimeValue} is solved.
 *
 * @param y rising nodes in log-moneyness
 * @param kink the index of the node at the payoff's kink
 * @param times the times in the order of solving, which runs away from the kink: forward or backward
 */
@SuppressWarnings("ArrayRecordComponent")
public record PricingGrid(double[] y, int kink, double[] times) {
    /** The spacing, in local standard deviations. */
    private static final double SPACING = 0.05;

    private static final double REACH_IN_STDEVS = 8;
    private static final double REACH_IN_Y = 15;
    private static final int MAX_NODES_A_SIDE = 2000;
    private static final int STEPS = 40;

    /** Returns a mesh for Dupire's equation in the strike, from now to the expiry. */
    static PricingGrid forward(LocalVolatility volatility) {
        return of(volatility, 0, times(volatility, 0, false));
    }

    /** Returns a mesh for one option's equation in the future, from the expiry to now. */
    static PricingGrid backward(LocalVolatility volatility, double strikeY) {
        return of(volatility, strikeY, times(volatility, strikeY, true));
    }

    /** Returns the mesh with every interval halved. */
    PricingGrid refined() {
        return new PricingGrid(halved(y), 2 * kink, halved(times));
    }

    /** Returns the points with the midpoints between them. */
    public static double[] halved(double[] points) {
        double[] halved = new double[2 * points.length - 1];
        Arrays.setAll(halved, i -> (points[i / 2] + points[(i + 1) / 2]) / 2);
        return halved;
    }

    private static PricingGrid of(LocalVolatility volatility, double kink, double[] times) {
        double[] down = side(volatility, kink, -1);
        double[] up = side(volatility, kink, 1);
        double[] y = DoubleStream.concat(
                        DoubleStream.of(kink), DoubleStream.concat(Arrays.stream(down), Arrays.stream(up)))
                .sorted()
                .toArray();
        return new PricingGrid(y, down.length, times);
    }

    /** Steps away from the kink, more finely near the money, where the first slices have their detail. */
    private static double[] side(LocalVolatility volatility, double kink, int direction) {
        double detail = Math.max(2 * Math.sqrt(volatility.variance(0, 0)), volatility.stdev(0) / 16);
        DoubleStream.Builder nodes = DoubleStream.builder();
        double y = kink;
        double distance = 0;
        for (int n = 0; n < MAX_NODES_A_SIDE && distance < REACH_IN_STDEVS && Math.abs(y - kink) < REACH_IN_Y; n++) {
            double stdev = Math.max(volatility.stdev(y), 1e-9);
            // A high sigma in a wing must not stretch the spacing past that wing's knots.
            double spacing = SPACING * Math.min(Math.min(stdev, 2), Math.hypot(Math.max(detail, 1e-9), y));
            y += direction * spacing;
            distance += spacing / stdev;
            nodes.add(y);
        }
        return nodes.build().toArray();
    }

    /** Spaces times evenly in the root of the time since the kink, with more where much of the variance falls. */
    private static double[] times(LocalVolatility volatility, double kink, boolean backward) {
        double tau = volatility.tau();
        double total = Math.pow(volatility.stdev(kink), 2);
        DoubleStream.Builder times = DoubleStream.builder().add(backward ? tau : 0);
        double root = 0;
        double share = 0;
        for (int i = 0; i < volatility.periods(); i++) {
            int period = backward ? volatility.periods() - 1 - i : i;
            double end = volatility.start(backward ? period : period + 1);
            double nextRoot = Math.sqrt(backward ? 1 - end / tau : end / tau);
            double nextShare = share + volatility.variance(period, kink) / total;
            int steps = 2 + (int) (STEPS * Math.max(nextRoot - root, Math.sqrt(nextShare) - Math.sqrt(share)));
            for (int step = 1; step < steps; step++) {
                double elapsed = tau * Math.pow(root + (nextRoot - root) * step / steps, 2);
                times.add(backward ? tau - elapsed : elapsed);
            }
            times.add(end);
            root = nextRoot;
            share = nextShare;
        }
        return times.build().toArray();
    }
}
