package io.volstream.model.filter;

import io.volstream.model.market.YearFraction;
import io.volstream.model.response.MarketMove;
import io.volstream.model.shape.SmileShape;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A carried smile as it is expected to be at a new time and future, before its new quotes are seen. */
final class Prediction {
    /** Strikes this many standard deviations apart are one. No exchange lists any so close. */
    private static final double SAME_STRIKE = 0.005;

    final SmileEstimate before;
    final double tau;
    final double future;
    final MarketMove market;
    final double atTheMoney;
    final double[] y;

    /** By strike, the factor by which its standard deviation is expected to have grown. */
    private final double[] growth;

    private final double own;
    private final SmileShape shape;

    /** Where the last search ended. They come by rising strike. */
    private int above;

    Prediction(SmileEstimate before, Instant then, double future, TimeStep step) {
        this.before = before;
        this.future = future;
        tau = YearFraction.between(step.now(), before.key().expiry());
        y = before.logMoneyness(step.shift());
        growth = new double[y.length];
        shape = before.shape();
        market = step.since(then, before.future(), future, before.key().expiry(), shape.atTheMoney());
        double decay = Math.sqrt(tau / YearFraction.between(then, before.key().expiry()));
        atTheMoney = shape.atTheMoney() * decay;
        own = activity() * step.moves().ownVariance(tau);
        for (int i = 0; i < y.length; i++) {
            y[i] -= market.move();
            double slide = slide(y[i], market);
            growth[i] = decay * Math.exp(market.change(step.response(), tau, wing(y[i]), slide));
        }
    }

    /** Returns a carried strike as it is expected to be. */
    StrikeEstimate strike(int index) {
        return before.quotes().get(index).moved(growth[index], 0);
    }

    double wing(double at) {
        return MarketMove.wing(at / atTheMoney);
    }

    /** Returns the standard deviation at a log-moneyness, roughly. */
    double smoothAt(double at) {
        return atTheMoney * Math.exp(shape.logStdev(at + market.move()) - shape.logStdev(0));
    }

    /** Returns the change of log volatility at a strike over a move, if the smile were held by moneyness. */
    double slide(double at, MarketMove over) {
        return over.move() == 0 ? 0 : shape.logStdev(at) - shape.logStdev(at + over.move());
    }

    /** Returns a strike's own variance of log volatility over this step. Four deviations out it is five times that at the money. */
    double ownVariance(double at) {
        double z = Math.min(6, Math.abs(at) / atTheMoney);
        return own * (1 + z * z / 4);
    }

    /** Returns the days of news in this step. It is at least a second's, so that any step can hold a jump. */
    double activity() {
        return Math.max(market.activity(), 1 / 86_400.0);
    }

    /** Returns the index of the strike at a log-moneyness, or else minus one less that of the next above it. */
    int find(double at) {
        while (above > 0 && y[above - 1] >= at) {
            above--;
        }
        while (above < y.length && y[above] < at) {
            above++;
        }
        int nearest = above == y.length || (above > 0 && at - y[above - 1] < y[above] - at) ? above - 1 : above;
        return Math.abs(y[nearest] - at) < SAME_STRIKE * atTheMoney ? nearest : -above - 1;
    }

    /** Returns what the neighbours say of a strike that has no past, or null if they are bounds. */
    @Nullable
    StrikeEstimate between(double strike, double at, int next) {
        int low = next > 0 && !strike(next - 1).isBound() ? next - 1 : next;
        int high = next < y.length && !strike(next).isBound() ? next : next - 1;
        if (low > high) {
            return null;
        }
        double weight = low == high ? 0 : (at - y[low]) / (y[high] - y[low]);
        double logStdev = shape.logStdev(at + market.move());
        double offset = 0;
        double variance = 0;
        for (int side = 0; side < 2; side++) {
            int i = side == 0 ? low : high;
            double share = side == 0 ? 1 - weight : weight;
            StrikeEstimate quote = strike(i);
            logStdev += share * (Math.log(quote.stdev()) - shape.logStdev(y[i] + market.move()));
            offset += share * quote.offset();
            // Neighbours' errors are partly each their own, and so partly cancel: their correlation is taken as 3/4.
            variance += share * (3 + share) / 4 * quote.variance(StrikeEstimate.sensitivity(y[i], quote.stdev()));
        }
        // What the shape leaves open at the strike, beyond what it does at the nearer neighbour.
        double open = Math.abs(
                shape.variance(at + market.move()) - shape.variance(y[weight < 0.5 ? low : high] + market.move()));
        StrikeEstimate nearer = strike(weight < 0.5 ? low : high);
        double stdev = Math.exp(logStdev);
        StrikeEstimate.Latest latest = nearer.latest().at(StrikeEstimate.sensitivity(at, stdev));
        double own = latest.sensitivity() * latest.sensitivity();
        return new StrikeEstimate(
                strike, stdev, offset, latest, variance * own / Math.max(latest.variance(), 1e-300), open);
    }
}
