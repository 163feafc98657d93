package io.volstream.model.pricing.futures;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Source;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.pricing.sheet.LocalVolatility;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The calibrated expiries that one future's variance up to some time rests on: a listed expiry itself, the two around
 * any other time, or the nearest. Their errors are taken to be fully correlated, which gives the widest band. Immutable.
 */
public final class Support {
    /** From the surest to the least sure. */
    private static final List<Source> ORDER =
            List.of(Source.QUOTED, Source.MARKED, Source.THIN, Source.CARRIED, Source.UNKNOWN);

    /** The relative step of the difference that restates an error for a shifted future. */
    private static final double STEP = 1e-4;

    private record Part(Expiry expiry, double share) {}

    private final List<Part> parts;
    private final boolean borrowed;

    /** Finds the support of a future's variance until {@code tau} years. */
    public Support(Underlyings market, Underlying future, double tau) {
        String lender =
                market.findFuture(future.contract()).map(CurveFuture::neighbour).orElse("");
        borrowed = !lender.isEmpty();
        // A spot without a curve has no expiries of its own, and follows the sheet of the first.
        String owner = borrowed
                ? lender
                : future.contract().equals(Underlyings.SPOT)
                        ? market.level().expiries().get(0).contract()
                        : future.contract();
        List<Expiry> listed = market.expiriesOf(owner)
                .filter(expiry -> expiry.sheet() == future.expiry().sheet())
                .toList();
        int next = (int) listed.stream()
                .takeWhile(expiry -> expiry.tau() < tau - Sheet.SAME_TIME)
                .count();
        if (borrowed || next == 0 || next == listed.size() || listed.get(next).tau() <= tau + Sheet.SAME_TIME) {
            parts = List.of(new Part(listed.get(Math.min(next, listed.size() - 1)), 1));
        } else {
            double before = variance(future, listed.get(next - 1).tau());
            double after = variance(future, listed.get(next).tau());
            double own = variance(future, tau);
            double share = (own - before) / (after - before) * after / own;
            parts = List.of(new Part(listed.get(next - 1), 1 - share), new Part(listed.get(next), share));
        }
    }

    private static double variance(Underlying future, double tau) {
        return Math.pow(new LocalVolatility(future.sheet(), future.sheetTime(tau)).stdev(0), 2);
    }

    /** Returns the expiries, in time order. */
    public List<Expiry> expiries() {
        return parts.stream().map(Part::expiry).toList();
    }

    /** Returns the least sure of their sources. A future without options has at best a borrowed shape. */
    public Source source() {
        return weakest(Stream.concat(
                parts.stream().map(part -> part.expiry.source()), Stream.of(borrowed ? Source.THIN : Source.QUOTED)));
    }

    /** Returns the least sure of some sources; {@code QUOTED} for none. */
    public static Source weakest(Stream<Source> sources) {
        return sources.max(Comparator.comparingInt(ORDER::indexOf)).orElse(Source.QUOTED);
    }

    /** Returns the standard error of the logarithm of Black's unshifted volatility at a log-moneyness, or NaN. */
    public double blackError(double y) {
        return parts.stream()
                .mapToDouble(part -> part.share * error(part.expiry, y, false))
                .sum();
    }

    /** Returns the same for the volatility of the future plus its shift, which is the sheet's. */
    public double sheetError(double y) {
        return parts.stream()
                .mapToDouble(part -> part.share * error(part.expiry, y, true))
                .sum();
    }

    /** Beyond a smile's last strike its relative error grows with the distance from the money, as a wrong slope's would. */
    private static double error(Expiry expiry, double y, boolean shifted) {
        BlackSmile smile = expiry.findSmile().orElse(null);
        if (smile == null) {
            return Double.NaN;
        }
        double scale = expiry.future() + expiry.shift();
        double[] strikes = smile.strike();
        double strike =
                Math.max(strikes[0], Math.min(strikes[strikes.length - 1], scale * Math.exp(y) - expiry.shift()));
        double inside = Math.log((strike + expiry.shift()) / scale);
        double vol = smile.volAt(strike);
        double error = smile.errorAt(strike) / vol * (inside == 0 ? 1 : Math.max(y / inside, 1));
        if (!shifted || expiry.shift() == 0) {
            return error;
        }
        return error
                * Math.log(shiftedStdev(expiry, strike, vol * Math.exp(STEP)) / shiftedStdev(expiry, strike, vol))
                / STEP;
    }

    private static double shiftedStdev(Expiry expiry, double strike, double vol) {
        double scale = expiry.future() + expiry.shift();
        double price =
                expiry.future() * Black.otmPrice(Math.log(strike / expiry.future()), vol * Math.sqrt(expiry.tau()));
        return Black.impliedStdev(Math.log((strike + expiry.shift()) / scale), price / scale);
    }
}
