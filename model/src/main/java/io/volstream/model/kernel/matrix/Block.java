package io.volstream.model.kernel.matrix;

/**
 * A small dense matrix with a multiple of 4 rows and of 4 columns.
 *
 * <p>Each row is an array of its own, and a product adds whole rows. The JIT compiles only that form to vector
 * instructions, and it leaves the order of each sum as written.
 */
public final class Block {
    private final double[][] rows;
    private final int columns;

    /** Makes a block of zeros. */
    public Block(int rows, int columns) {
        if (rows % 4 != 0 || columns % 4 != 0) {
            throw new IllegalArgumentException("a block of " + rows + " by " + columns + " is not in fours");
        }
        this.rows = new double[rows][];
        this.columns = columns;
        for (int i = 0; i < rows; i++) {
            this.rows[i] = new double[columns];
        }
    }

    /** Returns a number of rows or columns, rounded up to what a block needs. */
    public static int padded(int count) {
        return (count + 3) / 4 * 4;
    }

    /** Returns one entry. */
    public double get(int row, int column) {
        return rows[row][column];
    }

    /** Returns one row itself, not a copy. */
    public double[] row(int row) {
        return rows[row];
    }

    /** Adds to one entry. */
    public void add(int row, int column, double value) {
        rows[row][column] += value;
    }

    /** Adds a block of the same shape, and returns this one. */
    public Block add(Block other) {
        for (int i = 0; i < rows.length; i++) {
            Vectors.add(rows[i], 1, other.rows[i]);
        }
        return this;
    }

    /** Returns a copy. */
    public Block copy() {
        return new Block(rows.length, columns).add(this);
    }

    /** Returns the transpose. */
    public Block transposed() {
        Block result = new Block(columns, rows.length);
        for (int i = 0; i < rows.length; i += 4) {
            double[] r0 = rows[i], r1 = rows[i + 1], r2 = rows[i + 2], r3 = rows[i + 3];
            for (int j = 0; j < columns; j++) {
                double[] to = result.rows[j];
                to[i] = r0[j];
                to[i + 1] = r1[j];
                to[i + 2] = r2[j];
                to[i + 3] = r3[j];
            }
        }
        return result;
    }

    /** Returns the sum of the products of this block's entries and another's. */
    public double dot(Block other) {
        double sum = 0;
        for (int i = 0; i < rows.length; i++) {
            sum += Vectors.dot(rows[i], other.rows[i]);
        }
        return sum;
    }

    /** Returns {@code a b}. */
    public static Block product(Block a, Block b) {
        return new Block(a.rows.length, b.columns).addProduct(1, a, b);
    }

    /** Returns {@code a' b}. */
    public static Block inner(Block a, Block b) {
        return new Block(a.columns, b.columns).addInner(1, a, b);
    }

    /** Adds {@code scale a b}, and returns this block. Runs of zeros in a cost nothing. */
    public Block addProduct(double scale, Block a, Block b) {
        requireShape(a.rows.length, a.columns, b);
        for (int k = 0; k < b.rows.length; k += 4) {
            double[] b0 = b.rows[k], b1 = b.rows[k + 1], b2 = b.rows[k + 2], b3 = b.rows[k + 3];
            for (int i = 0; i < rows.length; i++) {
                double[] by = a.rows[i];
                addRows(
                        rows[i],
                        scale * by[k],
                        b0,
                        scale * by[k + 1],
                        b1,
                        scale * by[k + 2],
                        b2,
                        scale * by[k + 3],
                        b3);
            }
        }
        return this;
    }

    /** Adds {@code scale a' b} in the same way, and returns this block. */
    public Block addInner(double scale, Block a, Block b) {
        requireShape(a.columns, a.rows.length, b);
        for (int k = 0; k < b.rows.length; k += 4) {
            double[] a0 = a.rows[k], a1 = a.rows[k + 1], a2 = a.rows[k + 2], a3 = a.rows[k + 3];
            double[] b0 = b.rows[k], b1 = b.rows[k + 1], b2 = b.rows[k + 2], b3 = b.rows[k + 3];
            for (int i = 0; i < rows.length; i++) {
                addRows(rows[i], scale * a0[i], b0, scale * a1[i], b1, scale * a2[i], b2, scale * a3[i], b3);
            }
        }
        return this;
    }

    private void requireShape(int leftRows, int leftColumns, Block right) {
        if (leftRows != rows.length || leftColumns != right.rows.length || right.columns != columns) {
            throw new IllegalArgumentException("these shapes cannot be multiplied");
        }
    }

    private static void addRows(
            double[] to,
            double a0,
            double[] b0,
            double a1,
            double[] b1,
            double a2,
            double[] b2,
            double a3,
            double[] b3) {
        if (a0 == 0 && a3 == 0 && a1 == 0 && a2 == 0) {
            return;
        }
        for (int j = 0; j < to.length; j++) {
            to[j] += a0 * b0[j] + a1 * b1[j] + (a2 * b2[j] + a3 * b3[j]);
        }
    }

    /** Adds {@code scale} times this block times the vector at {@code x[from]} to the vector at {@code y[to]}. */
    public void apply(double scale, double[] x, int from, double[] y, int to) {
        for (int i = 0; i < rows.length; i += 4) {
            double[] r0 = rows[i], r1 = rows[i + 1], r2 = rows[i + 2], r3 = rows[i + 3];
            double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
            for (int k = 0; k < columns; k++) {
                double value = x[from + k];
                s0 += r0[k] * value;
                s1 += r1[k] * value;
                s2 += r2[k] * value;
                s3 += r3[k] * value;
            }
            y[to + i] += scale * s0;
            y[to + i + 1] += scale * s1;
            y[to + i + 2] += scale * s2;
            y[to + i + 3] += scale * s3;
        }
    }

    /** Does what {@link #apply} does, with the transpose. */
    public void applyTransposed(double scale, double[] x, int from, double[] y, int to) {
        double[] sum = new double[columns];
        for (int k = 0, at = from; k < rows.length; k += 4, at += 4) {
            addRows(sum, x[at], rows[k], x[at + 1], rows[k + 1], x[at + 2], rows[k + 2], x[at + 3], rows[k + 3]);
        }
        for (int j = 0; j < columns; j++) {
            y[to + j] += scale * sum[j];
        }
    }

    /**
     * Returns the inverse of the lower triangular L with {@code L L'} equal to this symmetric block, which is overwritten.
     *
     * <p>A pivot that rounding has eaten is replaced by a large one, so the result is always usable to precondition.
     */
    public Block inverseCholesky() {
        // Elimination turns this into L' and the identity into the inverse, a row at a time.
        Block inverse = new Block(columns, columns);
        for (int i = 0; i < columns; i++) {
            double[] row = rows[i];
            double[] own = inverse.rows[i];
            double diagonal = Math.abs(row[i]);
            own[i] = 1;
            int k = 0;
            for (; k + 4 <= i; k += 4) {
                double a0 = -rows[k][i], a1 = -rows[k + 1][i], a2 = -rows[k + 2][i], a3 = -rows[k + 3][i];
                addRows(row, a0, rows[k], a1, rows[k + 1], a2, rows[k + 2], a3, rows[k + 3]);
                addRows(
                        own,
                        a0,
                        inverse.rows[k],
                        a1,
                        inverse.rows[k + 1],
                        a2,
                        inverse.rows[k + 2],
                        a3,
                        inverse.rows[k + 3]);
            }
            for (; k < i; k++) {
                Vectors.add(row, -rows[k][i], rows[k]);
                Vectors.add(own, -rows[k][i], inverse.rows[k]);
            }
            double scale = 1 / Math.sqrt(row[i] > 1e-14 * diagonal ? row[i] : diagonal + 1e-30);
            for (int j = 0; j < columns; j++) {
                row[j] *= scale;
                own[j] *= scale;
            }
        }
        return inverse;
    }
}
