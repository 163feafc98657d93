package io.volstream.model.pricing.pde;

import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.pricing.sheet.LocalVolatility;
import io.volstream.model.pricing.sheet.SheetGradient;
import java.util.ArrayList;
import java.util.List;

/**
 * Dupire's equation, solved once for the Europeans of every strike and time. It is solved on a mesh and on its
 * refinement, and the two are extrapolated. Thread-safe.
 */
final class Dupire {
    /** Richardson's weights of the mesh and of its refinement. */
    static final double COARSE = -1.0 / 3;

    static final double FINE = 4.0 / 3;

    /** So much of the time value at a time on the sheet and a log-moneyness. */
    record Seed(double time, double y, double weight) {}

    private final Solution coarse;
    private final Solution fine;

    /** Solves, and keeps what is needed to read times from {@code readFrom} on. From 0, it can give gradients too. */
    Dupire(LocalVolatility volatility, PricingGrid mesh, double readFrom) {
        coarse = new Solution(volatility, mesh, readFrom);
        fine = new Solution(volatility, mesh.refined(), readFrom);
    }

    Europeans.Point at(double time, double y) {
        double x = Math.exp(y);
        double[] sums = new double[4];
        coarse.read(time, x, COARSE, sums);
        fine.read(time, x, FINE, sums);
        return new Europeans.Point(
                Math.max(sums[0], 0), sums[0] - x * sums[1] + (x < 1 ? 1 : 0), x * x * sums[2], sums[3]);
    }

    /** Returns the gradients of a sum of time values, of which the first has that by the clock. */
    List<SheetGradient> gradients(List<Seed> seeds, List<SheetGradient.ClockTerm> clock) {
        return List.of(coarse.gradient(seeds, COARSE, clock), fine.gradient(seeds, FINE, List.of()));
    }

    private static final class Solution {
        private final LocalVolatility.Cells cells;
        private final double[] times;
        private final double[] x;
        private final List<Diffusion.Step> tape = new ArrayList<>();
        private final List<Diffusion.States> kept = new ArrayList<>();
        private final int firstKept;

        Solution(LocalVolatility volatility, PricingGrid mesh, double readFrom) {
            cells = volatility.cells(mesh.y());
            times = mesh.times();
            firstKept = Interpolation.below(times, Math.nextDown(readFrom));
            Diffusion diffusion = Diffusion.forward(mesh);
            x = diffusion.x();
            double[] timeValue = new double[x.length];
            for (int n = 0; n < times.length - 1; n++) {
                Diffusion.Step step = diffusion.step(timeValue, cells.variance(times[n], times[n + 1]));
                timeValue = step.states().end();
                if (n >= firstKept) {
                    kept.add(step.states());
                }
                if (readFrom == 0) {
                    tape.add(step);
                }
            }
        }

        /** A time that ends a period, or does but for rounding, belongs to the step before it. */
        private int stepAt(double time) {
            return Math.max(Interpolation.below(times, time * (1 - 1e-12)), firstKept);
        }

        /** Returns the weights of a step's start, middle and end in the parabola through its stages, and then in its slope. */
        private double[] inTime(int step, double time) {
            double length = times[step + 1] - times[step];
            double s = (time - times[step]) / length;
            double at = Diffusion.STAGE;
            double stage = s * (s - 1) / (at * (at - 1));
            double end = s * (s - at) / (1 - at);
            double stageRate = (2 * s - 1) / (at * (at - 1)) / length;
            double endRate = (2 * s - at) / (1 - at) / length;
            return new double[] {1 - 2 * stage - end, 2 * stage, end, -2 * stageRate - endRate, 2 * stageRate, endRate};
        }

        /** Adds the price of the option that is out of the money, its two derivatives by the strike, and that by time. */
        void read(double time, double point, double weight, double[] sums) {
            int step = stepAt(time);
            Diffusion.States states = kept.get(step - firstKept);
            double[] shares = inTime(step, time);
            Cubic cubic = new Cubic(x, point);
            double[] price = new double[Cubic.NODES + 2];
            for (int i = 0; i < price.length; i++) {
                int j = cubic.node(i - 1);
                price[i] = mix(states, shares, 0, j) + Math.max(point < 1 ? x[j] - 1 : 1 - x[j], 0);
            }
            for (int i = 0; i < Cubic.NODES; i++) {
                int j = cubic.node(i);
                double bend = (price[i + 2] - price[i + 1]) / (x[j + 1] - x[j])
                        - (price[i + 1] - price[i]) / (x[j] - x[j - 1]);
                sums[0] += weight * cubic.weight(i) * price[i + 1];
                sums[1] += weight * cubic.slope(i) * price[i + 1];
                sums[2] += weight * cubic.weight(i) * 2 * bend / (x[j + 1] - x[j - 1]);
                sums[3] += weight * cubic.weight(i) * mix(states, shares, 3, j);
            }
        }

        private static double mix(Diffusion.States states, double[] shares, int from, int j) {
            return shares[from] * states.start()[j]
                    + shares[from + 1] * states.middle()[j]
                    + shares[from + 2] * states.end()[j];
        }

        SheetGradient gradient(List<Seed> seeds, double weight, List<SheetGradient.ClockTerm> clock) {
            double[][][] byState = new double[tape.size()][][];
            int steps = 0;
            for (Seed seed : seeds) {
                int step = stepAt(seed.time);
                steps = Math.max(steps, step + 1);
                if (byState[step] == null) {
                    byState[step] = new double[3][x.length];
                }
                double[] shares = inTime(step, seed.time);
                Cubic cubic = new Cubic(x, Math.exp(seed.y));
                for (int state = 0; state < 3; state++) {
                    for (int i = 0; i < Cubic.NODES; i++) {
                        byState[step][state][cubic.node(i)] += weight * seed.weight * shares[state] * cubic.weight(i);
                    }
                }
            }
            double[][] byVariance = new double[steps][x.length];
            double[] byValue = new double[x.length];
            for (int n = steps - 1; n >= 0; n--) {
                if (byState[n] == null) {
                    tape.get(n).reverse(byValue, null, byVariance[n]);
                } else {
                    Vectors.add(byValue, 1, byState[n][2]);
                    tape.get(n).reverse(byValue, byState[n][1], byVariance[n]);
                    Vectors.add(byValue, 1, byState[n][0]);
                }
            }
            return new SheetGradient(cells, times, byVariance, clock);
        }
    }
}
