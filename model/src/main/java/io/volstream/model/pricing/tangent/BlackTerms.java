package io.volstream.model.pricing.tangent;

import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.black.ShiftedVolatility;
import java.util.function.DoubleUnaryOperator;

/**
 * Puts the Europeans of one expiry in Black's terms. Where futures may go negative those end at a lowest strike. Below it
 * the volatility of the future plus its shift moves as much as it does there, so no Greek jumps from strike to strike.
 */
public final class BlackTerms {
    /** The step of the wing's central differences, as a share of the future or of the stdev. */
    private static final double STEP = 1e-3;

    private final double future;
    private final double shift;
    private final double lowest;
    private final double blackThere;
    private final double shiftedThere;

    /** Takes the time value by strike, in units of price. */
    public BlackTerms(double future, double shift, DoubleUnaryOperator timeValue) {
        this.future = future;
        this.shift = shift;
        DoubleUnaryOperator shifted = strike -> shiftedStdev(future, strike, timeValue.applyAsDouble(strike));
        ShiftedVolatility restated = new ShiftedVolatility(future, shift, 1);
        lowest = restated.lowestBlackStrike(shifted);
        shiftedThere = Double.isFinite(lowest) ? shifted.applyAsDouble(lowest) : Double.NaN;
        blackThere = restated.black(lowest, shiftedThere);
    }

    /** Returns the option with some time value, in units of price. */
    public BlackGreeks at(double strike, double timeValue) {
        if (strike >= lowest) {
            return BlackPoint.of(future, shift, strike, timeValue);
        }
        BlackPoint shifted = BlackPoint.of(future + shift, 0, strike + shift, timeValue);
        return shifted.stdev() > 0 && blackThere > 0 ? new Wing(strike, shifted.stdev()) : shifted;
    }

    private double shiftedStdev(double price, double strike, double timeValue) {
        return Black.impliedStdev(Math.log((strike + shift) / (price + shift)), timeValue / (price + shift));
    }

    /** A put below the lowest strike. */
    private final class Wing implements BlackGreeks {
        private final double strike;
        private final double stdev;

        Wing(double strike, double stdev) {
            this.strike = strike;
            this.stdev = stdev;
        }

        /** Returns its price after the future, Black's stdev and the root of the time left are multiplied by some factors. */
        private double put(double byFuture, double byStdev, double byRoot) {
            double price = future * byFuture;
            double there = price * Black.otmPrice(Math.log(lowest / price), blackThere * byStdev * byRoot);
            double moved = (stdev - shiftedThere) * byRoot + shiftedStdev(price, lowest, there);
            return Math.max(strike - price, 0)
                    + (moved > 0
                            ? (price + shift) * Black.otmPrice(Math.log((strike + shift) / (price + shift)), moved)
                            : 0);
        }

        @Override
        public double stdev() {
            return stdev;
        }

        @Override
        public double vega() {
            return (put(1, 1 + STEP, 1) - put(1, 1 - STEP, 1)) / (2 * STEP * blackThere);
        }

        @Override
        public double callDelta() {
            return 1 + (put(1 + STEP, 1, 1) - put(1 - STEP, 1, 1)) / (2 * STEP * future);
        }

        @Override
        public double gamma() {
            return (put(1 + STEP, 1, 1) - 2 * put(1, 1, 1) + put(1 - STEP, 1, 1)) / Math.pow(STEP * future, 2);
        }

        @Override
        public double timeValue(double shareLeft) {
            return shareLeft > 0 ? put(1, 1, Math.sqrt(shareLeft)) : 0;
        }
    }
}
