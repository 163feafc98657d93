package io.volstream.model.filter;

import io.volstream.model.market.YearFraction;
import io.volstream.model.response.Passage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A carried smile as it is expected to be at a new time and future, before its new quotes are seen. */
final class Prediction {
    /** Strikes this many standard deviations apart are one. No exchange lists any so close. */
    private static final double SAME_STRIKE = 0.005;

    /** How far log volatility may leave a straight line between strikes, for the product of the distances to them. */
    private static final double BEND = 0.01;

    /** And a flat one beyond them, for each standard deviation. */
    private static final double FLARE = 0.1;

    final CarriedSmile before;
    final double tau;
    final double future;
    final Passage passage;
    final double atTheMoney;
    final List<CarriedQuote> quotes;
    final double[] y;

    private final double own;
    private final SmoothSmile smooth;

    /** Where the last search ended. They come by rising strike. */
    private int above;

    Prediction(CarriedSmile before, Instant then, double future, Step step) {
        this.before = before;
        this.future = future;
        tau = YearFraction.between(step.now, before.key().expiry());
        y = before.logMoneyness(step.shift);
        quotes = new ArrayList<>(y.length);
        smooth = new SmoothSmile(before.quotes(), y, before.atTheMoney());
        passage = step.since(then, before.future(), future, before.key().expiry(), smooth.atTheMoney());
        double decay = Math.sqrt(tau / YearFraction.between(then, before.key().expiry()));
        atTheMoney = smooth.atTheMoney() * decay;
        own = activity() * step.moves.ownVariance(tau);
        for (int i = 0; i < y.length; i++) {
            y[i] -= passage.move();
            double slide = passage.move() == 0 ? 0 : smooth.logAt(y[i]) - smooth.logAtStrike(i);
            quotes.add(before.quotes()
                    .get(i)
                    .moved(decay * Math.exp(passage.change(step.response, tau, wing(y[i]), slide)), 0));
        }
    }

    double wing(double at) {
        return Passage.wing(at / atTheMoney);
    }

    /** Returns the standard deviation at a log-moneyness, roughly. */
    double smoothAt(double at) {
        return atTheMoney * Math.exp(smooth.logAt(at + passage.move()) - smooth.logAt(0));
    }

    /** Returns the change of log volatility at a strike over a passage, if the smile were held by moneyness. */
    double slide(double at, Passage over) {
        return over.move() == 0 ? 0 : smooth.logAt(at) - smooth.logAt(at + over.move());
    }

    /** Returns a strike's own variance of log volatility over this step. */
    double ownVariance(double at) {
        double z = Math.min(6, Math.abs(at) / atTheMoney);
        return own * (1 + z * z / 4);
    }

    /** Returns the days of news in this step. It is at least a second's, so that any step can hold a jump. */
    double activity() {
        return Math.max(passage.activity(), 1 / 86_400.0);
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
    CarriedQuote between(double strike, double at, int next) {
        int low = next > 0 && !quotes.get(next - 1).isBound() ? next - 1 : next;
        int high = next < y.length && !quotes.get(next).isBound() ? next : next - 1;
        if (low > high) {
            return null;
        }
        double weight = low == high ? 0 : (at - y[low]) / (y[high] - y[low]);
        double logStdev = smooth.logAt(at + passage.move());
        double offset = 0;
        double variance = 0;
        for (int side = 0; side < 2; side++) {
            int i = side == 0 ? low : high;
            double share = side == 0 ? 1 - weight : weight;
            CarriedQuote quote = quotes.get(i);
            logStdev += share * (Math.log(quote.stdev()) - smooth.logAt(y[i] + passage.move()));
            offset += share * quote.offset();
            variance += share * quote.variance(CarriedQuote.sensitivity(y[i], quote.stdev()));
        }
        double miss = low == high
                ? FLARE * Math.abs(at - y[low]) / atTheMoney
                : BEND * (at - y[low]) * (y[high] - at) / (atTheMoney * atTheMoney);
        CarriedQuote nearer = quotes.get(weight < 0.5 ? low : high);
        double stdev = Math.exp(logStdev);
        CarriedQuote.Latest latest = nearer.latest().at(CarriedQuote.sensitivity(at, stdev));
        double own = latest.sensitivity() * latest.sensitivity();
        return new CarriedQuote(
                strike, stdev, offset, latest, variance * own / Math.max(latest.variance(), 1e-300), miss * miss);
    }
}
