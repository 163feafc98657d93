package io.volstream.model.fit.paper;

/**
 * The paper's P at one strike: a cubic through four nodes. A straight line would be out by more than the tolerance.
 *
 * @param first the lowest of the nodes
 * @param weights their weights
 */
@SuppressWarnings("ArrayRecordComponent")
record Projection(int first, double[] weights) {
    /** Returns the projection at a log-moneyness, which is moved onto the grid if it lies beyond. */
    static Projection at(double y) {
        double position = Math.max(0, Math.min(CrankNicolson.NODES - 1, CrankNicolson.CENTRE + y / CrankNicolson.DY));
        int first = Math.max(0, Math.min(CrankNicolson.NODES - 4, (int) position - 1));
        double t = position - first;
        return new Projection(first, new double[] {
            -(t - 1) * (t - 2) * (t - 3) / 6,
            t * (t - 2) * (t - 3) / 2,
            -t * (t - 1) * (t - 3) / 2,
            t * (t - 1) * (t - 2) / 6
        });
    }

    double of(double[] v) {
        return weights[0] * v[first]
                + weights[1] * v[first + 1]
                + weights[2] * v[first + 2]
                + weights[3] * v[first + 3];
    }

    /** Adds the transpose's image of a value to a row. */
    void spread(double value, double[] row) {
        for (int m = 0; m < weights.length; m++) {
            row[first + m] += weights[m] * value;
        }
    }
}
