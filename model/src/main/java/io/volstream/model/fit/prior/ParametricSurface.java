package io.volstream.model.fit.prior;

/**
 * The local volatility a tau + b - c exp(-d tau) cos(pi y / (2 e)) within e of the money, and a tau + b beyond.
 *
 * @param a the yearly rise of the wings
 * @param b the wings' first level
 * @param c the first depth of the dip at the money
 * @param d the rate at which the dip fades
 * @param e half the dip's width
 */
public record ParametricSurface(double a, double b, double c, double d, double e) {
    /** The paper's bounds let a deepening dip pass zero; it stops at this share of the wings. */
    private static final double LEAST_SHARE = 0.05;

    private static final double LEAST_B = 1e-3;
    private static final double LEAST_E = 1e-3;

    /** Returns the local volatility at a time and log-moneyness. */
    public double sigma(double tau, double y) {
        double wings = a * tau + b;
        return Math.abs(y) >= e
                ? wings
                : Math.max(LEAST_SHARE * wings, wings - c * Math.exp(-d * tau) * Math.cos(Math.PI / 2 * y / e));
    }

    /** Maps the unit box onto the paper's bounds: a to (1 - b) / lastTau, b to 1, c to b, d from -1 to 1, e to 2. */
    static ParametricSurface inBounds(double[] x, double lastTau) {
        double b = LEAST_B + (1 - LEAST_B) * x[1];
        return new ParametricSurface(
                x[0] * (1 - b) / lastTau, b, x[2] * b, 2 * x[3] - 1, LEAST_E + (2 - LEAST_E) * x[4]);
    }
}
