package io.volstream.model.packed;

/**
 * Writes or reads a run of doubles exactly. One with few decimals, as prices have, is a count of their last place away from a number
 * that the reader knows. Not thread-safe, and one object serves one run in one direction.
 */
public final class Decimals {
    private static final double[] SCALES = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

    /** Counts under this are exact as doubles, and their differences leave a long the bits that a code needs. */
    private static final double MOST = 1e15;

    // An even code is a count. These are odd, and from PLACES on they say how many places the next ones have.
    private static final int ABSENT = 1;
    private static final int EXACT = 3;
    private static final int PLACES = 5;

    private double scale = 1;

    /** Writes a number, given one that it is likely to be near, or NaN. */
    public void write(double value, double near, Packer out) {
        if (Double.isNaN(value)) {
            out.unsigned(ABSENT);
        } else if (isWhole(value, scale) || rescale(value, out)) {
            out.unsigned(2 * Packer.zigzag(count(value, scale) - count(near, scale)));
        } else {
            out.unsigned(EXACT).exact(value);
        }
    }

    /** Goes over to the fewest places that hold a number, and returns whether any do. */
    private boolean rescale(double value, Packer out) {
        if (!isWhole(value, SCALES[SCALES.length - 1])) {
            return false;
        }
        int places = 0;
        while (!isWhole(value, SCALES[places])) {
            places++;
        }
        scale = SCALES[places];
        out.unsigned(PLACES + 2L * places);
        return true;
    }

    /** Reads a number, given the same one near it. */
    public double read(double near, Unpacker in) {
        long code = in.unsigned();
        if (code % 2 != 0 && code >= PLACES) {
            scale = SCALES[(int) (code - PLACES) / 2];
            code = in.unsigned();
        }
        if (code % 2 == 0) {
            return (count(near, scale) + Unpacker.unzigzag(code / 2)) / scale;
        }
        return code == ABSENT ? Double.NaN : in.exact();
    }

    private static boolean isWhole(double value, double scale) {
        return same(count(value, scale) / scale, value);
    }

    private static long count(double value, double scale) {
        double count = Math.rint(value * scale);
        return Math.abs(count) < MOST ? (long) count : 0;
    }

    /** Returns whether two numbers are equal as the components of a record are. */
    static boolean same(double one, double other) {
        return Double.doubleToLongBits(one) == Double.doubleToLongBits(other);
    }
}
