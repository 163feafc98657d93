package io.volstream.model.kernel.american;

/**
 * The tables of one range of stdev, at one rate.
 *
 * @param index which range
 * @param boundary the call's exercise boundary, as -y / stdev
 * @param outOfTheMoney the wait where y is 0 or more
 * @param inTheMoney the wait between the money and the boundary
 */
record Panel(int index, Series boundary, Series outOfTheMoney, Series inTheMoney) {
    /** Returns the call's wait, or NaN if it is exercised at once. */
    double waitOf(double y, double stdev) {
        double along = Axes.panelStdev(index, stdev);
        if (y >= 0) {
            return outOfTheMoney.at(along, Axes.outOfTheMoney(y, stdev));
        }
        double depth = -y / (stdev * boundary.at(0, along));
        return depth < 1 ? inTheMoney.at(along, 2 * depth - 1) : Double.NaN;
    }
}
