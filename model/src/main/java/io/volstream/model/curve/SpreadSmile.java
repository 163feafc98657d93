package io.volstream.model.curve;

import io.volstream.model.kernel.black.Bachelier;

/**
 * How a spread's normal volatility rises away from the money: the normal SABR formula of Hagan, Kumar, Lesniewski and Woodward.
 *
 * @param skew the correlation of the spread and its volatility
 * @param volOfVol the standard deviation of the volatility's logarithm at the expiry
 */
record SpreadSmile(double skew, double volOfVol) {
    /** Returns the time value at a strike less the spread, given the standard deviation at the money. */
    double timeValue(double distance, double stdev) {
        if (!(stdev > 0)) {
            return 0;
        }
        double zeta = -volOfVol * distance / stdev;
        double root = Math.sqrt(1 - 2 * skew * zeta + zeta * zeta);
        // Two forms of one logarithm, each free of cancellation on its side.
        double x =
                zeta > skew ? Math.log((root + zeta - skew) / (1 - skew)) : Math.log((1 + skew) / (root - zeta + skew));
        return Bachelier.otmPrice(distance, stdev * (Math.abs(zeta) < 1e-6 ? 1 - skew * zeta / 2 : zeta / x));
    }
}
