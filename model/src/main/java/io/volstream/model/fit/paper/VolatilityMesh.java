package io.volstream.model.fit.paper;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.fit.mesh.PriorSurface;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Where one level's unknowns a = sigma^2 / 2 lie: at each expiry, on the grid's nodes near the money. Between them sigma
 * is bilinear, and beyond them flat. An array of unknowns holds one expiry after another.
 */
final class VolatilityMesh {
    private static final double TIME_STEP = 0.01;
    /** Crank-Nicolson rings at the payoff's kink unless its first steps are short. */
    private static final int LEAST_FIRST_STEPS = 10;

    private static final int MOST_STEPS = 100;

    /** The distinct times to expiry. */
    final double[] taus;
    /** The unknowns of one expiry: an odd number, centred on the money. */
    final int knots;
    /** The solver's times, among which are the expiries. */
    final double[] times;

    private final int firstNode;

    VolatilityMesh(CleanSurface quotes, int knots) {
        this.knots = knots;
        firstNode = CrankNicolson.CENTRE - knots / 2;
        taus = quotes.smiles().stream()
                .mapToDouble(CleanSmile::tau)
                .distinct()
                .sorted()
                .toArray();
        DoubleStream.Builder all = DoubleStream.builder().add(0);
        for (int e = 0; e < taus.length; e++) {
            double start = e == 0 ? 0 : taus[e - 1];
            int steps = (int) Math.max(
                    e == 0 ? LEAST_FIRST_STEPS : 1, Math.min(MOST_STEPS, Math.round((taus[e] - start) / TIME_STEP)));
            for (int step = 1; step < steps; step++) {
                all.add(start + (taus[e] - start) * step / steps);
            }
            all.add(taus[e]);
        }
        times = all.build().toArray();
    }

    /** Two neighbouring expiries, and the weight of the later one at some time. */
    record Between(int earlier, int later, double weight) {}

    Between between(double tau) {
        int found = Arrays.binarySearch(taus, tau);
        int later = found >= 0 ? found : -found - 1;
        if (later == 0 || later == taus.length) {
            int nearest = Math.min(later, taus.length - 1);
            return new Between(nearest, nearest, 0);
        }
        return new Between(later - 1, later, (tau - taus[later - 1]) / (taus[later] - taus[later - 1]));
    }

    int size() {
        return taus.length * knots;
    }

    /** Returns the mean area of a cell, in log-moneyness times years. */
    double cell() {
        return CrankNicolson.DY * taus[taus.length - 1] / taus.length;
    }

    private double y(int knot) {
        return CrankNicolson.y(firstNode + knot);
    }

    /** Returns the unknowns of a prior. */
    double[] sample(PriorSurface prior, CleanSurface quotes) {
        double[] a = new double[size()];
        for (CleanSmile smile : quotes.smiles()) {
            int e = Arrays.binarySearch(taus, smile.tau());
            for (int k = 0; k < knots; k++) {
                a[e * knots + k] = Math.pow(prior.sigma(smile.tau(), smile, y(k)), 2) / 2;
            }
        }
        return a;
    }

    /** Writes a by the solver's time and node. */
    void interpolate(double[] a, double[][] onGrid) {
        double[] sigma = sigma(a);
        for (int i = 0; i < times.length; i++) {
            Between at = between(times[i]);
            double[] row = onGrid[i];
            for (int k = 0; k < knots; k++) {
                double local = blend(sigma, at, k);
                row[firstNode + k] = local * local / 2;
            }
            Arrays.fill(row, 0, firstNode, row[firstNode]);
            Arrays.fill(row, firstNode + knots, row.length, row[firstNode + knots - 1]);
        }
    }

    /** Returns a function's derivatives by the unknowns, from those by the result of {@link #interpolate}. */
    double[] gather(double[] a, double[][] byGrid) {
        double[] sigma = sigma(a);
        double[] gradient = new double[size()];
        for (int i = 0; i < times.length; i++) {
            Between at = between(times[i]);
            double[] byKnot = Arrays.copyOfRange(byGrid[i], firstNode, firstNode + knots);
            for (int j = 0; j < firstNode; j++) {
                byKnot[0] += byGrid[i][j];
                byKnot[knots - 1] += byGrid[i][firstNode + knots + j];
            }
            for (int k = 0; k < knots; k++) {
                double bySigma = byKnot[k] * blend(sigma, at, k);
                gradient[at.earlier() * knots + k] += (1 - at.weight()) * bySigma;
                gradient[at.later() * knots + k] += at.weight() * bySigma;
            }
        }
        Arrays.setAll(gradient, n -> gradient[n] / sigma[n]);
        return gradient;
    }

    /** Returns values of the mesh's shape at a knot between two expiries. */
    double blend(double[] values, Between at, int knot) {
        return (1 - at.weight()) * values[at.earlier() * knots + knot]
                + at.weight() * values[at.later() * knots + knot];
    }

    /** Returns the surface of some unknowns, which is the one that the solver sees. */
    Sheet sheet(double[] a) {
        double[] y = IntStream.range(0, knots).mapToDouble(this::y).toArray();
        double[] sigma = sigma(a);
        return new Sheet(
                TimeInterpolation.LINEAR,
                IntStream.range(0, taus.length)
                        .mapToObj(e -> Slice.of(taus[e], y, Arrays.copyOfRange(sigma, e * knots, (e + 1) * knots)))
                        .toList());
    }

    private static double[] sigma(double[] a) {
        return Arrays.stream(a).map(one -> Math.sqrt(2 * one)).toArray();
    }
}
