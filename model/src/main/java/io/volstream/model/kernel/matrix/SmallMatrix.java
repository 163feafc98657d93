package io.volstream.model.kernel.matrix;

import java.util.Arrays;

/** A square matrix of a few rows, for which a library's checks and dispatch would cost more than the sums. Immutable. */
public final class SmallMatrix {
    private final int size;
    private final double[] values;

    private SmallMatrix(int size, double[] values) {
        this.size = size;
        this.values = values;
    }

    /** Returns the matrix with these values, row by row. The array is not copied. */
    public static SmallMatrix ofRows(double[] values) {
        return new SmallMatrix((int) Math.sqrt(values.length), values);
    }

    /** Returns a diagonal matrix. */
    public static SmallMatrix diagonal(double... diagonal) {
        double[] values = new double[diagonal.length * diagonal.length];
        for (int i = 0; i < diagonal.length; i++) {
            values[i * diagonal.length + i] = diagonal[i];
        }
        return new SmallMatrix(diagonal.length, values);
    }

    /** Returns a copy of the values, row by row. */
    public double[] rows() {
        return values.clone();
    }

    /** Returns the values themselves, which are only to be read. */
    public double[] values() {
        return values;
    }

    /** Returns one value. */
    public double get(int row, int column) {
        return values[row * size + column];
    }

    /** Returns this plus a multiple of another. */
    public SmallMatrix plus(double factor, SmallMatrix other) {
        return new SmallMatrix(size, Vectors.plus(values, factor, other.values));
    }

    /** Returns the product with a vector. */
    public double[] times(double[] vector) {
        double[] product = new double[size];
        for (int i = 0, at = 0; i < size; i++, at += size) {

            double sum = 0;
            for (int j = 0; j < size; j++) {
                sum += values[at + j] * vector[j];
            }
            product[i] = sum;
        }
        return product;
    }

    /** Returns {@code x' A x}. */
    public double quadratic(double[] x) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            double row = 0;
            for (int j = 0; j < size; j++) {
                row += values[i * size + j] * x[j];
            }
            sum += x[i] * row;
        }
        return sum;
    }

    /** Solves a positive definite system by elimination, for the first values of a right-hand side. */
    public double[] solve(double[] right) {
        double[] a = values.clone();
        double[] x = Arrays.copyOf(right, size);
        for (int k = 0; k < size; k++) {
            a[k * size + k] = 1 / pivot(a[k * size + k], get(k, k));
            for (int i = k + 1; i < size; i++) {
                double factor = a[k * size + i] * a[k * size + k];
                x[i] -= factor * x[k];
                for (int j = i; j < size; j++) {
                    a[i * size + j] -= factor * a[k * size + j];
                }
            }
        }
        for (int k = size - 1; k >= 0; k--) {
            for (int j = k + 1; j < size; j++) {
                x[k] -= a[k * size + j] * x[j];
            }
            x[k] *= a[k * size + k];
        }
        return x;
    }

    /** A pivot that rounding has eaten is kept just positive. */
    static double pivot(double reduced, double diagonal) {
        return Math.max(reduced, 1e-14 * Math.abs(diagonal));
    }

    /** Returns the product with another's transpose. Two columns are summed at once, since one sum waits on its own additions. */
    public SmallMatrix timesTransposed(SmallMatrix other) {
        double[] product = new double[values.length];
        for (int row = 0; row < values.length; row += size) {
            for (int j = 0; j < size; j += 2) {
                int next = Math.min(j + 1, size - 1);
                double first = 0;
                double second = 0;
                for (int k = 0; k < size; k++) {
                    first += values[row + k] * other.values[j * size + k];
                    second += values[row + k] * other.values[next * size + k];
                }
                product[row + j] = first;
                product[row + next] = second;
            }
        }
        return new SmallMatrix(size, product);
    }

    /** Returns the matrix with each row and each column multiplied by its factor. */
    public SmallMatrix scaled(double[] rows, double[] columns) {
        double[] scaled = new double[values.length];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                scaled[i * size + j] = rows[i] * values[i * size + j] * columns[j];
            }
        }
        return new SmallMatrix(size, scaled);
    }

    /** Returns the inverse of a positive definite matrix, by Gauss and Jordan's elimination. */
    public SmallMatrix inverse() {
        double[] a = values.clone();
        for (int k = 0; k < size; k++) {
            double inverse = 1 / pivot(a[k * size + k], get(k, k));
            a[k * size + k] = 1;
            for (int j = 0; j < size; j++) {
                a[k * size + j] *= inverse;
            }
            for (int i = 0; i < size; i++) {
                if (i != k) {
                    double factor = a[i * size + k];
                    a[i * size + k] = 0;
                    for (int j = 0; j < size; j++) {
                        a[i * size + j] -= factor * a[k * size + j];
                    }
                }
            }
        }
        return new SmallMatrix(size, a);
    }
}
