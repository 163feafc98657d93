package io.volstream.model.kernel.american;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Objects;

/**
 * Chebyshev fits of the American call in three variables: rate times tau, stdev and moneyness.
 *
 * <p>An American call is worth the undiscounted European one times exp(-rate wait). The <em>wait</em> is smooth and
 * lies between 0 and 1; it is tabulated out of the money, and in the money up to the exercise boundary. For the quotes
 * that a calibration uses the inverse is tabulated too: the stdev is the one implied as if the option were European,
 * times 1 - rate <em>shrinkage</em>.
 *
 * <p>The terms are a resource of big-endian floats, which {@code TableGenerator} in the test sources writes. A
 * change to the {@link Axes} needs a new resource.
 */
final class Tables {
    private static final String RESOURCE = "early-exercise.bin";
    static final Tables STORED = new Tables();

    private final double[][] shrinkage;
    private final double[][][] boundary = new double[Axes.PANELS][][];
    private final double[][][] outOfTheMoney = new double[Axes.PANELS][][];
    private final double[][][] inTheMoney = new double[Axes.PANELS][][];

    private Tables() {
        FloatBuffer terms = load();
        shrinkage = read(terms, Axes.SHRUNK_STDEVS * Axes.SHRUNK_STRIKES);
        for (int panel = 0; panel < Axes.PANELS; panel++) {
            boundary[panel] = read(terms, Axes.STDEVS);
            outOfTheMoney[panel] = read(terms, Axes.STDEVS * Axes.STRIKES);
            inTheMoney[panel] = read(terms, Axes.STDEVS * Axes.STRIKES);
        }
    }

    Series shrinkage(double rate) {
        return Series.section(shrinkage, Axes.SHRUNK_STRIKES, Axes.rate(rate), Math.min(1e-7 / rate, 1e-3));
    }

    Panel panel(int index, double rate) {
        double along = Axes.rate(rate);
        // At a large stdev the vega is of the order of the rate, so there a small rate excuses nothing.
        double negligible = index == 0 ? Math.min(1e-8 / rate, 1e-5) : 1e-8;
        return new Panel(
                index,
                Series.section(boundary[index], Axes.STDEVS, along, 1e-7),
                Series.section(outOfTheMoney[index], Axes.STRIKES, along, negligible),
                Series.section(inTheMoney[index], Axes.STRIKES, along, negligible));
    }

    static FloatBuffer load() {
        try (InputStream in = Objects.requireNonNull(Tables.class.getResourceAsStream(RESOURCE), RESOURCE)) {
            return ByteBuffer.wrap(in.readAllBytes()).asFloatBuffer();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the resource " + RESOURCE, e);
        }
    }

    private static double[][] read(FloatBuffer terms, int planeSize) {
        float[] stored = new float[planeSize];
        double[][] planes = new double[Axes.RATES][planeSize];
        for (double[] plane : planes) {
            terms.get(stored);
            for (int i = 0; i < planeSize; i++) {
                plane[i] = stored[i];
            }
        }
        return planes;
    }
}
