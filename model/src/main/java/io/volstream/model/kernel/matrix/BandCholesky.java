package io.volstream.model.kernel.matrix;

/** The factors {@code L L'} of a positive definite {@link BlockBand}. Immutable. */
public final class BandCholesky {
    /** Gives the blocks of a matrix on and below its diagonal. Those on it are then overwritten. */
    public interface Blocks {
        /** Returns one block. */
        Block at(int row, int column);
    }

    private final int size;
    private final int width;

    /** By row, the inverse of L's block on the diagonal, and then the transposes of its blocks leftwards from there. */
    private final Block[][] rows;

    private BandCholesky(int size, int width, Block[][] rows, int from, Blocks matrix) {
        this.size = size;
        this.width = width;
        this.rows = rows;
        for (int i = from; i < rows.length; i++) {
            int first = Math.max(0, i - width);
            rows[i] = new Block[i - first + 1];
            for (int j = first; j < i; j++) {
                Block rest = matrix.at(i, j).transposed();
                for (int k = first; k < j; k++) {
                    rest.addInner(-1, upper(k, j), upper(k, i));
                }
                rows[i][i - j] = Block.product(inverse(j), rest);
            }
            Block rest = matrix.at(i, i);
            for (int k = first; k < i; k++) {
                rest.addInner(-1, upper(k, i), upper(k, i));
            }
            rows[i][0] = rest.inverseCholesky();
        }
    }

    /** Factorises a matrix in place, which the caller must not use again. */
    public BandCholesky(BlockBand matrix) {
        this(matrix.size, matrix.width, new Block[matrix.count()][], 0, matrix::block);
    }

    /** Factorises a matrix of the shape that {@link BlockBand} takes. */
    public static BandCholesky of(int count, int size, int width, Blocks matrix) {
        return new BandCholesky(size, width, new Block[count][], 0, matrix);
    }

    /** Factorises a matrix that differs from this one only from some row of blocks on. */
    public BandCholesky from(int row, Blocks matrix) {
        return new BandCholesky(size, width, rows.clone(), row, matrix);
    }

    /** Returns a block of L'. */
    private Block upper(int row, int column) {
        return rows[column][column - row];
    }

    private Block inverse(int row) {
        return rows[row][0];
    }

    /** Returns the solution for a right-hand side, which is overwritten. */
    public double[] solve(double[] right) {
        double[] half = new double[right.length];
        for (int i = 0; i < rows.length; i++) {
            for (int k = Math.max(0, i - width); k < i; k++) {
                upper(k, i).applyTransposed(-1, half, k * size, right, i * size);
            }
            inverse(i).apply(1, right, i * size, half, i * size);
        }
        double[] solution = new double[right.length];
        for (int i = rows.length - 1; i >= 0; i--) {
            for (int k = i + 1; k <= Math.min(rows.length - 1, i + width); k++) {
                upper(i, k).apply(-1, solution, k * size, half, i * size);
            }
            inverse(i).applyTransposed(1, half, i * size, solution, i * size);
        }
        return solution;
    }

    /**
     * Returns the part of the inverse Z that lies within the band, by Takahashi's recurrence.
     *
     * <p>With {@code U(k) = L(k,j) / L(j,j)}: {@code Z(i,j) = -sum Z(i,k) U(k)} over k > j, and on the diagonal the
     * inverse of {@code L(j,j) L(j,j)'} is added.
     */
    public BlockBand inverseWithinBand() {
        BlockBand z = new BlockBand(rows.length, size, width);
        for (int j = rows.length - 1; j >= 0; j--) {
            int last = Math.min(rows.length - 1, j + width);
            Block[] u = new Block[last - j];
            for (int k = j + 1; k <= last; k++) {
                u[k - j - 1] = Block.inner(upper(j, k), inverse(j));
            }
            z.block(j, j).addInner(1, inverse(j), inverse(j));
            for (int i = j + 1; i <= last; i++) {
                for (int k = j + 1; k <= last; k++) {
                    if (k <= i) {
                        z.block(i, j).addProduct(-1, z.block(i, k), u[k - j - 1]);
                    } else {
                        z.block(i, j).addInner(-1, z.block(k, i), u[k - j - 1]);
                    }
                }
                z.block(j, j).addInner(-1, u[i - j - 1], z.block(i, j));
            }
        }
        return z;
    }
}
