package io.volstream.model.shape;

import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import java.time.Month;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * What a product's quoted smiles have taught of their shapes. Immutable.
 *
 * <p>The constants here and in {@link ShapeSmoother} were set on thinned settlements of WTI (2020, and its crash), Henry Hub and soybeans.
 */
public final class ShapePrior {
    /** The usual size of each coefficient of a {@link SmileShape}. */
    private static final double[] USUAL = {0.3, 0.55, 0.16, 0.09, 0.06, 0.1};

    static final SmallMatrix USUAL_PRECISION = SmallMatrix.diagonal(
            Arrays.stream(USUAL).map(size -> 1 / (size * size)).toArray());

    /** The variance that the skew usually gains over a unit of {@link ShapeSmoother}'s distance, over its own. */
    static final double USUAL_PARTING = 0.0016;

    /**
     * The shape of a completely quoted expiry.
     *
     * @param tau its years to expiry then; 0 if there has been none
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Quoted(double tau, double[] coefficients) {
        static final Quoted NONE = new Quoted(0, new double[SmileShape.TERMS]);

        private void write(Encoder out) {
            out.number(tau).numbers(coefficients);
        }

        private static Quoted read(Decoder in) {
            return new Quoted(in.number(), in.numbers());
        }
    }

    /** The prior of a product that has had no quotes. */
    public static final ShapePrior START =
            new ShapePrior(1, USUAL_PARTING, Quoted.NONE, Collections.nCopies(12, Quoted.NONE));

    private final double size;
    private final double parting;
    private final Quoted nearest;
    private final List<Quoted> byMonth;

    private ShapePrior(double size, double parting, Quoted nearest, List<Quoted> byMonth) {
        this.size = size;
        this.parting = parting;
        this.nearest = nearest;
        this.byMonth = byMonth;
    }

    /** Returns the variance of the product's coefficients over the usual one; next to 0 where smiles are flat. */
    double size() {
        return size;
    }

    /** Returns how fast the shapes of its expiries part. */
    double parting() {
        return parting;
    }

    /** Returns the variance of a coefficient. */
    double variance(int term) {
        return size * USUAL[term] * USUAL[term];
    }

    /** Returns the nearest expiry that was completely quoted when any last was. */
    Quoted nearest() {
        return nearest;
    }

    /** Returns the furthest among those of one month of the year: the least swayed by the present. */
    Quoted ofSeason(Month month) {
        return byMonth.get(month.getValue() - 1);
    }

    ShapePrior withScales(double newSize, double newParting) {
        return new ShapePrior(newSize, newParting, nearest, byMonth);
    }

    /** Returns the prior with the shapes of those expiries, in time order, that are completely quoted. */
    ShapePrior remembering(List<QuotedVolatilities> quotes, List<SmileShape> shapes) {
        Quoted first = Quoted.NONE;
        List<Quoted> months = new ArrayList<>(byMonth);
        for (int e = 0; e < quotes.size(); e++) {
            if (quotes.get(e).isComplete(shapes.get(e).atTheMoney())) {
                Quoted own = new Quoted(quotes.get(e).tau(), shapes.get(e).coefficients());
                first = first.tau > 0 ? first : own;
                months.set(quotes.get(e).month().getValue() - 1, own);
            }
        }
        return new ShapePrior(size, parting, first.tau > 0 ? first : nearest, months);
    }

    /** Writes the prior. */
    public void write(Encoder out) {
        out.number(size).number(parting);
        nearest.write(out);
        out.list(byMonth, month -> month.write(out));
    }

    /** Reads a prior. */
    public static ShapePrior read(Decoder in) {
        return new ShapePrior(in.number(), in.number(), Quoted.read(in), in.list(() -> Quoted.read(in)));
    }
}
