package io.volstream.model.kernel.pde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.PlainDupire;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DupireSolverTest {
    private static final double[] KNOTS = {-0.6, -0.3, -0.1, 0, 0.15, 0.5};
    private static final double[] TAU = {0.1, 0.25, 1};
    private static final double[][] SIGMA = {
        {0.7, 0.55, 0.42, 0.38, 0.36, 0.5}, {0.6, 0.45, 0.36, 0.33, 0.3, 0.4}, {0.4, 0.35, 0.3, 0.28, 0.27, 0.3}
    };

    private final StrikeGrid grid = StrikeGrid.of(0.12, 0.1, -4, 4);
    private final DupireSolver solver = new DupireSolver(
            grid,
            IntStream.of(14, 9, 10)
                    .mapToObj(steps -> new Period(grid, KNOTS, -4, 4, steps))
                    .toList());

    private double impliedVol(int period, double y) {
        StrikeGrid.Stencil stencil = grid.stencil();
        stencil.moveTo(Math.exp(y));
        return PlainBlack.impliedStdev(y, stencil.price(solver.timeValue(period), y < 0 ? -1 : 1))
                / Math.sqrt(TAU[period]);
    }

    @Test
    void aFlatVolatilityGivesBlacksPrices() {
        double[][] flat = new double[3][KNOTS.length];
        Arrays.stream(flat).forEach(row -> Arrays.fill(row, 0.4));
        solver.solve(TAU, flat);
        for (int e = 0; e < TAU.length; e++) {
            for (int i = -8; i <= 8; i++) {
                assertThat(impliedVol(e, 0.1 * i * Math.sqrt(TAU[e]))).isCloseTo(0.4, within(1e-4));
            }
        }
    }

    @Test
    void aSkewGivesThePricesOfAPlainFineGrid() {
        solver.solve(TAU, SIGMA);
        Sheet sheet = new Sheet(
                TimeInterpolation.STEP,
                IntStream.range(0, 3)
                        .mapToObj(e -> Slice.of(TAU[e], KNOTS, SIGMA[e]))
                        .toList());
        for (int e = 0; e < TAU.length; e++) {
            PlainDupire plain = PlainDupire.solve(sheet, TAU[e]);
            for (int i = -7; i <= 7; i++) {
                double y = 0.1 * i * Math.sqrt(TAU[e]);
                assertThat(impliedVol(e, y)).isCloseTo(plain.impliedVol(y), within(2e-4));
            }
        }
    }

    /** Returns the derivative of every period's time values by one knot's sigma. */
    private double[][] bumped(int period, int knot) {
        double[][] slopes = new double[3][grid.size()];
        for (int side = -1; side <= 1; side += 2) {
            double[][] sigma = Arrays.stream(SIGMA).map(double[]::clone).toArray(double[][]::new);
            sigma[period][knot] += side * 1e-5;
            solver.solve(TAU, sigma);
            for (int e = 0; e < 3; e++) {
                Vectors.add(slopes[e], side / 2e-5, solver.timeValue(e));
            }
        }
        return slopes;
    }

    @Test
    void theAdjointAgreesWithFiniteDifferences() {
        Random random = new Random(1);
        double[][] weights = Stream.generate(
                        () -> random.doubles(grid.size(), -1, 1).toArray())
                .limit(3)
                .toArray(double[][]::new);
        double[][] bySigma = new double[3][KNOTS.length];
        solver.solve(TAU, SIGMA);
        solver.adjoint(weights, bySigma);
        for (int period = 0; period < 3; period++) {
            for (int knot = 0; knot < KNOTS.length; knot++) {
                double[][] slopes = bumped(period, knot);
                double expected = IntStream.range(0, 3)
                        .mapToDouble(e -> Vectors.dot(weights[e], slopes[e]))
                        .sum();
                assertThat(bySigma[period][knot]).isCloseTo(expected, within(1e-8));
            }
        }
    }

    @Test
    void theTangentsAgreeWithFiniteDifferences() {
        int knots = KNOTS.length;
        double[][] x = new double[grid.size()][2 * knots];
        solver.solve(TAU, SIGMA);
        double[][] work = new double[grid.size()][2 * knots];
        solver.tangents(0, x, work, knots);
        for (double[] node : x) {
            System.arraycopy(node, 0, node, knots, knots);
            Arrays.fill(node, 0, knots, 0);
        }
        solver.tangents(1, x, work, 2 * knots);
        for (int column = 0; column < 2 * knots; column++) {
            double[] expected = bumped(column < knots ? 1 : 0, column % knots)[1];
            for (int node = 0; node < x.length; node++) {
                assertThat(x[node][column]).isCloseTo(expected[node], within(1e-8));
            }
        }
    }
}
