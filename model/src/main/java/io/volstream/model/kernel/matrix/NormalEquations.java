package io.volstream.model.kernel.matrix;

/** Sums up a weighted least-squares problem with a few unknowns. Not thread-safe. */
public final class NormalEquations {
    private final int size;
    private final double[] lower;
    private final double[] right;

    /** Starts with no observation. */
    public NormalEquations(int size) {
        this.size = size;
        lower = new double[size * size];
        right = new double[size];
    }

    /** Adds the observation that {@code row} times the unknowns is {@code value}. */
    public void add(double[] row, double value, double weight) {
        for (int i = 0; i < size; i++) {
            double weighted = weight * row[i];
            right[i] += weighted * value;
            int at = i * size;
            for (int j = 0; j <= i; j++) {
                lower[at + j] += weighted * row[j];
            }
        }
    }

    /** Returns the sum of the rows' weighted outer products. */
    public SmallMatrix matrix() {
        double[] full = lower.clone();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                full[j * size + i] = full[i * size + j];
            }
        }
        return SmallMatrix.ofRows(full);
    }

    /** Returns the sum of the rows, weighted and times their values. */
    public double[] right() {
        return right.clone();
    }
}
