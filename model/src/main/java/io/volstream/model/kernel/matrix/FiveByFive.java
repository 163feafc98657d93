package io.volstream.model.kernel.matrix;

/**
 * Arithmetic on matrices of five rows, held row by row in arrays of 25, with the result written into another.
 *
 * <p>An update makes a thousand of these products, and loops or new arrays would cost more than their sums.
 */
public final class FiveByFive {
    /** The length of a matrix's array. */
    public static final int LENGTH = 25;

    private FiveByFive() {}

    /** Writes {@code a b}, and returns that array. */
    public static double[] times(double[] a, double[] b, double[] product) {
        for (int i = 0; i < LENGTH; i += 5) {
            double a0 = a[i], a1 = a[i + 1], a2 = a[i + 2], a3 = a[i + 3], a4 = a[i + 4];
            for (int j = 0; j < 5; j++) {
                product[i + j] = a0 * b[j] + a1 * b[5 + j] + a2 * b[10 + j] + a3 * b[15 + j] + a4 * b[20 + j];
            }
        }
        return product;
    }

    /** Writes {@code a b'}, and returns that array. */
    public static double[] timesTransposed(double[] a, double[] b, double[] product) {
        for (int i = 0; i < LENGTH; i += 5) {
            double a0 = a[i], a1 = a[i + 1], a2 = a[i + 2], a3 = a[i + 3], a4 = a[i + 4];
            for (int j = 0; j < 5; j++) {
                product[i + j] =
                        a0 * b[5 * j] + a1 * b[5 * j + 1] + a2 * b[5 * j + 2] + a3 * b[5 * j + 3] + a4 * b[5 * j + 4];
            }
        }
        return product;
    }

    /** Writes {@code a + scale b}, and returns that array, which may be either. */
    public static double[] plus(double[] a, double scale, double[] b, double[] sum) {
        for (int i = 0; i < LENGTH; i++) {
            sum[i] = a[i] + scale * b[i];
        }
        return sum;
    }

    /** Returns {@code y + scale a x} as a new vector. */
    public static double[] plusTimes(double[] y, double scale, double[] a, double[] x) {
        double[] sum = new double[5];
        for (int i = 0; i < 5; i++) {
            sum[i] = y[i]
                    + scale
                            * (a[5 * i] * x[0]
                                    + a[5 * i + 1] * x[1]
                                    + a[5 * i + 2] * x[2]
                                    + a[5 * i + 3] * x[3]
                                    + a[5 * i + 4] * x[4]);
        }
        return sum;
    }

    /** Writes the inverse of a positive definite matrix, which may be over it, and returns its determinant. */
    public static double invert(double[] a, double[] inverse) {
        double a00 = a[0];
        double a10 = a[5], a11 = a[6];
        double a20 = a[10], a21 = a[11], a22 = a[12];
        double a30 = a[15], a31 = a[16], a32 = a[17], a33 = a[18];
        double a40 = a[20], a41 = a[21], a42 = a[22], a43 = a[23], a44 = a[24];

        // Sweeping the first pivot and moving it to the last place, five times, leaves minus the inverse.
        double determinant = 1;
        for (int k = 0; k < 5; k++) {
            double pivot = SmallMatrix.pivot(a00, a[6 * k]);
            determinant *= pivot;
            double scale = 1 / pivot;
            double c1 = a10, c2 = a20, c3 = a30, c4 = a40;
            double p1 = c1 * scale, p2 = c2 * scale, p3 = c3 * scale, p4 = c4 * scale;
            a00 = a11 - p1 * c1;
            a10 = a21 - p2 * c1;
            a11 = a22 - p2 * c2;
            a20 = a31 - p3 * c1;
            a21 = a32 - p3 * c2;
            a22 = a33 - p3 * c3;
            a30 = a41 - p4 * c1;
            a31 = a42 - p4 * c2;
            a32 = a43 - p4 * c3;
            a33 = a44 - p4 * c4;
            a40 = p1;
            a41 = p2;
            a42 = p3;
            a43 = p4;
            a44 = -scale;
        }
        setRow(inverse, 0, -a00, -a10, -a20, -a30, -a40);
        setRow(inverse, 5, -a10, -a11, -a21, -a31, -a41);
        setRow(inverse, 10, -a20, -a21, -a22, -a32, -a42);
        setRow(inverse, 15, -a30, -a31, -a32, -a33, -a43);
        setRow(inverse, 20, -a40, -a41, -a42, -a43, -a44);

        return determinant;
    }

    private static void setRow(double[] matrix, int at, double v0, double v1, double v2, double v3, double v4) {
        matrix[at] = v0;
        matrix[at + 1] = v1;
        matrix[at + 2] = v2;
        matrix[at + 3] = v3;
        matrix[at + 4] = v4;
    }
}
