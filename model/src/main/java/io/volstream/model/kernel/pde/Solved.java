package io.volstream.model.kernel.pde;

import java.util.Arrays;

/**
 * The result of one solve of Dupire's equation.
 *
 * @param tau each period's end
 * @param sigma its volatility at its knots
 * @param timeValues the time value at each node at its end
 */
@SuppressWarnings("ArrayRecordComponent")
public record Solved(double[] tau, double[][] sigma, double[][] timeValues) {
    /** Times to expiry that differ by this share give volatilities within a sixth of a basis point of 30%. */
    private static final double SAME_TIME = 1e-4;

    /** Returns whether this is as good as a solve to some times under some volatilities. */
    boolean serves(double[] otherTau, double[][] otherSigma) {
        for (int e = 0; e < tau.length; e++) {
            if (!(Math.abs(otherTau[e] - tau[e]) < SAME_TIME * tau[e])) {
                return false;
            }
        }
        return Arrays.deepEquals(sigma, otherSigma);
    }
}
