package io.volstream.model.kernel.american;

import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainBlack;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Writes the resource that {@link Tables} reads, to the path given: {@code
 * model/src/main/resources/io/volstream/model/kernel/american/early-exercise.bin}.
 */
final class TableGenerator {
    private TableGenerator() {}

    public static void main(String[] args) throws IOException {
        Files.write(Path.of(args[0]), generate());
    }

    static byte[] generate() throws IOException {
        List<double[][][]> tables = new ArrayList<>();
        for (int panel = 0; panel < Axes.PANELS; panel++) {
            tables.addAll(panel(panel));
        }
        tables.add(0, shrinkage(tables.get(1)));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            for (double[][][] table : tables) {
                for (double[][] plane : table) {
                    for (double term : flat(plane)) {
                        out.writeFloat((float) term);
                    }
                }
            }
        }
        return bytes.toByteArray();
    }

    /** Returns the terms of the boundary, and of the wait out of and in the money. */
    private static List<double[][][]> panel(int panel) {
        double[][][] boundary = new double[Axes.RATES][1][Axes.STDEVS];
        double[][][] out = new double[Axes.RATES][Axes.STDEVS][Axes.STRIKES];
        double[][][] in = new double[Axes.RATES][Axes.STDEVS][Axes.STRIKES];
        for (int k = 0; k < Axes.RATES; k++) {
            double rate = rateAt(k);
            for (int i = 0; i < Axes.STDEVS; i++) {
                double stdev = solve(s -> Axes.panelStdev(panel, s), node(i, Axes.STDEVS), 0, Axes.MAX_STDEV);
                BoundarySolver solver = new BoundarySolver(rate, stdev);
                boundary[k][0][i] = solver.boundary() / stdev;
                for (int j = 0; j < Axes.STRIKES; j++) {
                    double node = node(j, Axes.STRIKES);
                    out[k][i][j] = waitOf(solver, rate, stdev, strikeAt(node, stdev));
                    in[k][i][j] = waitOf(solver, rate, stdev, -solver.boundary() * (node + 1) / 2);
                }
            }
        }
        return List.of(fit(boundary), fit(out), fit(in));
    }

    /** Inverts the wait of the first panel, which holds the answer since a stdev only shrinks. */
    private static double[][][] shrinkage(double[][][] waitTerms) {
        double[][] planes = Arrays.stream(waitTerms).map(TableGenerator::flat).toArray(double[][]::new);
        double[][][] values = new double[Axes.RATES][Axes.SHRUNK_STDEVS][Axes.SHRUNK_STRIKES];
        for (int k = 0; k < Axes.RATES; k++) {
            double rate = rateAt(k);
            Series wait = Series.section(planes, Axes.STRIKES, Axes.rate(rate), 0);
            for (int i = 0; i < Axes.SHRUNK_STDEVS; i++) {
                double european = solve(Axes::shrunkStdev, node(i, Axes.SHRUNK_STDEVS), 0, Axes.MAX_STDEV);
                for (int j = 0; j < Axes.SHRUNK_STRIKES; j++) {
                    double y = strikeAt(node(j, Axes.SHRUNK_STRIKES), european);
                    DoubleUnaryOperator american = s -> Black.otmPrice(y, s)
                            * Math.exp(-rate * wait.at(Axes.panelStdev(0, s), Axes.outOfTheMoney(y, s)));
                    double stdev = solve(american, Math.exp(-rate) * Black.otmPrice(y, european), 0, european);
                    values[k][i][j] = (1 - stdev / european) / rate;
                }
            }
        }
        return fit(values);
    }

    private static double waitOf(BoundarySolver solver, double rate, double stdev, double y) {
        return -Math.log(solver.call(y) / PlainBlack.price(OptionType.PUT, Math.exp(y), 1, stdev)) / rate;
    }

    private static double rateAt(int k) {
        return solve(Axes::rate, node(k, Axes.RATES), 0, Axes.MAX_RATE);
    }

    private static double strikeAt(double node, double stdev) {
        return solve(y -> Axes.outOfTheMoney(y, stdev), node, 0, Axes.MAX_DISTANCE * stdev);
    }

    private static double node(int i, int count) {
        return Math.cos(Math.PI * (i + 0.5) / count);
    }

    private static double solve(DoubleUnaryOperator rising, double value, double from, double to) {
        double low = from;
        for (double step = (to - from) / 2; low + step > low && step > 1e-30; step /= 2) {
            low += rising.applyAsDouble(low + step) < value ? step : 0;
        }
        return low;
    }

    /** Returns the Chebyshev terms of the series that takes these values at the nodes. */
    private static double[][][] fit(double[][][] values) {
        double[][][] terms = values;
        for (int axis = 0; axis < 3; axis++) {
            // Transforms the last index and moves it to the front.
            int count = terms[0][0].length;
            double[][][] turned = new double[count][terms.length][terms[0].length];
            for (int degree = 0; degree < count; degree++) {
                for (int n = 0; n < count; n++) {
                    double weight = (degree == 0 ? 1.0 : 2.0) / count * Math.cos(Math.PI * degree * (n + 0.5) / count);
                    for (int a = 0; a < terms.length; a++) {
                        for (int b = 0; b < terms[a].length; b++) {
                            turned[degree][a][b] += weight * terms[a][b][n];
                        }
                    }
                }
            }
            terms = turned;
        }
        return terms;
    }

    private static double[] flat(double[][] plane) {
        return Arrays.stream(plane).flatMapToDouble(Arrays::stream).toArray();
    }
}
