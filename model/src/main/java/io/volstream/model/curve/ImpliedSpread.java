package io.volstream.model.curve;

import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The price of an option on the spread of two futures, on a curve that is fitted to such options. Immutable.
 *
 * <p>With a and b the futures' normal standard deviations and rho their mean correlation until the expiry, the spread's is
 * width sqrt(a^2 + b^2 - 2 rho a b) at the money, and follows a {@link SpreadSmile} away from it.
 *
 * <p>Paths on the two sheets cannot do this. Neighbouring futures differ by a twentieth of their moves, so the small
 * differences between their local volatilities alone make more of a spread than the market pays for.
 */
public final class ImpliedSpread {
    /**
     * One future until the option's expiry.
     *
     * @param future its price
     * @param stdev its normal standard deviation at the money
     */
    public record Leg(double future, double stdev) {}

    private final double correlation;
    private final double width;
    private final SpreadSmile smile;

    private ImpliedSpread(double correlation, double width, SpreadSmile smile) {
        this.correlation = correlation;
        this.width = width;
        this.smile = smile;
    }

    /**
     * Returns the spread of one of a curve's futures less another, {@code tau} years ahead; nothing if the curve's correlations
     * are historical. A pair that is not quoted has the smile of the nearest that is.
     */
    public static Optional<ImpliedSpread> find(Curve curve, String contract, String contract2, double tau) {
        List<String> names = curve.futures().stream().map(CurveFuture::contract).toList();
        int first = names.indexOf(contract);
        int second = names.indexOf(contract2);
        if (first < 0 || second < 0) {
            return Optional.empty();
        }
        int near = Math.min(first, second);
        int far = Math.max(first, second);
        return curve.spreads().stream()
                .min(Comparator.comparingInt(spread -> Math.abs(names.indexOf(spread.contract()) - near)
                        + Math.abs(names.indexOf(spread.contract2()) - far)))
                .map(nearest -> new ImpliedSpread(
                        new MeanCorrelation(curve, Factors.of(curve.decays(), curve.loadings()), near, far, tau)
                                .of(Stretches.of(curve)),
                        nearest.isOf(contract, contract2)
                                ? nearest.width()
                                : far == near + 1 ? curve.futures().get(far).width() : 1,
                        new SpreadSmile(first == near ? nearest.skew() : -nearest.skew(), nearest.volOfVol())));
    }

    /** Returns the futures' mean correlation until the expiry. */
    public double correlation() {
        return correlation;
    }

    /** Returns the spread's normal standard deviation at the money. */
    public double stdev(Leg first, Leg second) {
        return width * stdev(first.stdev(), second.stdev(), correlation);
    }

    /** Returns the derivative of the logarithm of {@link #stdev} by the correlation; 0 if the spread cannot move. */
    public double logStdevByCorrelation(Leg first, Leg second) {
        double a = first.stdev();
        double b = second.stdev();
        double stdev = stdev(a, b, correlation);
        return stdev > 0 ? -a * b / (stdev * stdev) : 0;
    }

    static double stdev(double a, double b, double correlation) {
        return Math.sqrt((a - b) * (a - b) + 2 * (1 - correlation) * a * b);
    }

    /** Returns the undiscounted value above intrinsic of the call or the put. */
    public double timeValue(Leg first, Leg second, double strike) {
        return smile.timeValue(strike - (first.future - second.future), stdev(first, second));
    }
}
