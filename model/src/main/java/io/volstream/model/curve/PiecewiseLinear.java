package io.volstream.model.curve;

import java.util.Arrays;

/** A function through two or more points with rising x, which continues its first and last pieces beyond them. */
public final class PiecewiseLinear {
    private final double[] x;
    private final double[] y;

    PiecewiseLinear(double[] x, double[] y) {
        this.x = x;
        this.y = y;
    }

    /** Returns the inverse of a rising function. */
    public PiecewiseLinear inverse() {
        return new PiecewiseLinear(y, x);
    }

    public double at(double point) {
        int end = endOfPiece(point);
        return y[end] + slopeOf(end) * (point - x[end]);
    }

    /** Returns the slope just before a point. */
    public double slope(double point) {
        return slopeOf(endOfPiece(point));
    }

    private double slopeOf(int end) {
        double width = x[end] - x[end - 1];
        return width > 0 ? (y[end] - y[end - 1]) / width : 0;
    }

    private int endOfPiece(double point) {
        int found = Arrays.binarySearch(x, point);
        return Math.max(1, Math.min(found >= 0 ? found : -found - 1, x.length - 1));
    }
}
