package io.volstream.model.fit.paper;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.Observation;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The paper's J on one level: the sum of squared errors of normalised calls. Puts become calls by parity, and prices
 * that are only bounds are ignored. Not thread-safe.
 */
final class CallMisfit {
    final CleanSurface quotes;
    final VolatilityMesh mesh;
    /** For each smile, the log of its shifted future over the one by which it was cleaned. */
    final double[] moves;

    private final CrankNicolson solver;
    private final double[][] onGrid;
    private final double[][] derivatives;
    private double[][] v = new double[0][];

    CallMisfit(CleanSurface quotes, int knots) {
        this.quotes = quotes;
        mesh = new VolatilityMesh(quotes, knots);
        moves = new double[quotes.smiles().size()];
        solver = new CrankNicolson(mesh.times);
        onGrid = new double[mesh.times.length][CrankNicolson.NODES];
        derivatives = new double[mesh.times.length][CrankNicolson.NODES];
    }

    /** Solves under some unknowns, to which the other methods then refer, and returns J. */
    double solve(double[] a) {
        mesh.interpolate(a, onGrid);
        v = solver.solve(onGrid);
        return IntStream.range(0, moves.length)
                .mapToDouble(s -> ofSmile(s, moves[s]))
                .sum();
    }

    /** Returns one smile's share of J, were its future moved so far. */
    double ofSmile(int s, double move) {
        CleanSmile smile = quotes.smiles().get(s);
        double[] row = v[step(smile)];
        double scale = Math.exp(-move);
        double sum = 0;
        for (Observation one : smile.observations()) {
            if (one.kind() != Observation.Kind.BOUND) {
                double error = Projection.at(one.y() - move).of(row) - call(one, scale);
                sum += error * error;
            }
        }
        return sum;
    }

    /** Returns the gradient of J by the unknowns of the last solve. */
    double[] gradient(double[] a) {
        Arrays.stream(derivatives).forEach(row -> Arrays.fill(row, 0));
        for (int s = 0; s < moves.length; s++) {
            int step = step(quotes.smiles().get(s));
            double scale = Math.exp(-moves[s]);
            for (Observation one : quotes.smiles().get(s).observations()) {
                if (one.kind() != Observation.Kind.BOUND) {
                    Projection projection = Projection.at(one.y() - moves[s]);
                    projection.spread(2 * (projection.of(v[step]) - call(one, scale)), derivatives[step]);
                }
            }
        }
        solver.adjoint(onGrid, derivatives);
        return mesh.gather(a, derivatives);
    }

    /** Returns the sum of the squares of the normalised calls. */
    double squaredNorm() {
        return IntStream.range(0, moves.length)
                .mapToDouble(s -> quotes.smiles().get(s).observations().stream()
                        .filter(one -> one.kind() != Observation.Kind.BOUND)
                        .mapToDouble(one -> Math.pow(call(one, Math.exp(-moves[s])), 2))
                        .sum())
                .sum();
    }

    /** Returns the model's price of each of a smile's observations, normalised as they are. */
    double[] prices(int s) {
        CleanSmile smile = quotes.smiles().get(s);
        double future = Math.exp(moves[s]);
        return smile.observations().stream()
                .mapToDouble(one -> future * Projection.at(one.y() - moves[s]).of(v[step(smile)])
                        - (one.sign() > 0 ? 0 : future - one.strike()))
                .toArray();
    }

    private int step(CleanSmile smile) {
        return Arrays.binarySearch(mesh.times, smile.tau());
    }

    /** Returns an observation as a call, over a future that is 1 / scale of the one by which it was cleaned. */
    private static double call(Observation one, double scale) {
        return one.sign() > 0 ? scale * one.price() : 1 + scale * (one.price() - one.strike());
    }
}
