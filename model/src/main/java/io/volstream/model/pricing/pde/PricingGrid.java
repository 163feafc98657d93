package io.volstream.model.pricing.pde;

import io.volstream.model.pricing.sheet.LocalVolatility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * The nodes and times on which a {@link Diffusion} is solved.
 *
 * @param y rising nodes in log-moneyness, of which one is 0
 * @param times rising times on the sheet
 */
@SuppressWarnings("ArrayRecordComponent")
public record PricingGrid(double[] y, double[] times) {
    /**
     * How fine a grid is.
     *
     * @param spacing that of the nodes, in local standard deviations
     * @param reach how many of those the nodes reach from the money
     * @param steps about how many steps there are in time
     */
    public record Resolution(double spacing, double reach, int steps) {}

    static final double REACH_IN_Y = 15;
    private static final int MAX_NODES_A_SIDE = 2000;
    private static final double LEAST_WIDTH = 1e-9;

    /** Returns a mesh for Dupire's equation in the strike, from now to the expiry. */
    static PricingGrid forward(LocalVolatility volatility, Resolution resolution) {
        return new PricingGrid(
                nodes(volatility, resolution, nearTheMoney(volatility)), times(volatility, resolution, false));
    }

    /** Returns the width of the detail at each y, which is least near the money, where the first slices have theirs. */
    static DoubleUnaryOperator nearTheMoney(LocalVolatility volatility) {
        return around(0, Math.max(2 * Math.sqrt(volatility.variance(0, 0)), volatility.stdev(0) / 16));
    }

    /** Returns the width at each y of a detail that spreads from one place. */
    public static DoubleUnaryOperator around(double place, double width) {
        return y -> Math.sqrt(width * width + (y - place) * (y - place));
    }

    /** Returns nodes that are spaced by the local standard deviation, or by the width of some detail where that is less. */
    public static double[] nodes(LocalVolatility volatility, Resolution resolution, DoubleUnaryOperator detail) {
        List<Double> nodes = side(volatility, resolution, detail, -1);
        Collections.reverse(nodes);
        nodes.add(0.0);
        nodes.addAll(side(volatility, resolution, detail, 1));
        double[] y = new double[nodes.size()];
        Arrays.setAll(y, nodes::get);
        return y;
    }

    private static List<Double> side(
            LocalVolatility volatility, Resolution resolution, DoubleUnaryOperator detail, int direction) {
        List<Double> nodes = new ArrayList<>();
        double y = 0;
        double distance = 0;
        while (nodes.size() < MAX_NODES_A_SIDE && distance < resolution.reach && Math.abs(y) < REACH_IN_Y) {
            double stdev = Math.max(volatility.stdev(y), LEAST_WIDTH);
            // A high sigma in a wing must not stretch the spacing past that wing's knots.
            double width = Math.min(Math.min(stdev, 2), Math.max(detail.applyAsDouble(y), LEAST_WIDTH));
            y += direction * resolution.spacing * width;
            distance += resolution.spacing * width / stdev;
            nodes.add(y);
        }
        return nodes;
    }

    /**
     * Returns nodes that hold some places, unless those lie beyond them. A place takes the nearest node, or gets a new
     * one if the money or another place has that.
     */
    static double[] through(double[] nodes, double... places) {
        double[] y = nodes.clone();
        List<Double> taken = new ArrayList<>(List.of(0.0));
        for (double place : places) {
            int above = -Arrays.binarySearch(y, place) - 1;
            if (above > 1 && above < y.length - 1) {
                int nearest = place - y[above - 1] < y[above] - place ? above - 1 : above;
                if (taken.contains(y[nearest])) {
                    y = DoubleStream.concat(Arrays.stream(y), DoubleStream.of(place))
                            .sorted()
                            .toArray();
                } else {
                    y[nearest] = place;
                }
            }
            taken.add(place);
        }
        return y;
    }

    /**
     * Spaces times evenly in the root of the time since the payoff's kink, which is now or, going backward, at the
     * expiry. Steps end with the sheet's periods, and are more where much of the variance falls.
     */
    static double[] times(LocalVolatility volatility, Resolution resolution, boolean backward) {
        double tau = volatility.tau();
        double total = Math.pow(volatility.stdev(0), 2);
        DoubleStream.Builder times = DoubleStream.builder().add(backward ? tau : 0);
        double root = 0;
        double share = 0;
        for (int i = 0; i < volatility.periods(); i++) {
            int period = backward ? volatility.periods() - 1 - i : i;
            double end = volatility.start(backward ? period : period + 1);
            double nextRoot = Math.sqrt(backward ? 1 - end / tau : end / tau);
            double nextShare = share + volatility.variance(period, 0) / total;
            int steps =
                    2 + (int) (resolution.steps * Math.max(nextRoot - root, Math.sqrt(nextShare) - Math.sqrt(share)));
            for (int step = 1; step < steps; step++) {
                double elapsed = tau * Math.pow(root + (nextRoot - root) * step / steps, 2);
                times.add(backward ? tau - elapsed : elapsed);
            }
            times.add(end);
            root = nextRoot;
            share = nextShare;
        }
        double[] rising = times.build().toArray();
        Arrays.sort(rising);
        return rising;
    }

    /** Returns the index of the node at 0. */
    public int money() {
        return Arrays.binarySearch(y, 0);
    }

    /** Returns the mesh with every interval halved. */
    PricingGrid refined() {
        return new PricingGrid(halved(y), halved(times));
    }

    private static double[] halved(double[] points) {
        double[] halved = new double[2 * points.length - 1];
        for (int i = 0; i < halved.length; i++) {
            halved[i] = (points[i / 2] + points[(i + 1) / 2]) / 2;
        }
        return halved;
    }
}
