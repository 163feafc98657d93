package io.volstream.model.clean;

import io.volstream.model.futures.FutureQuote;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Measures the future of a chain that has no pairs: at the true one, its puts' volatilities meet its calls'. */
final class WingParity {
    /** Even as halvings, so many guesses of a future leave far less than its error. */
    private static final int MOST_GUESSES = 12;

    private final ChainTerms terms;
    private final double shift;

    /** The puts below the money and the calls above it, each from there outwards. */
    private final List<Reading> puts = new ArrayList<>();

    private final List<Reading> calls = new ArrayList<>();

    private WingParity(ChainTerms terms, List<Reading> readings, double shift) {
        this.terms = terms;
        this.shift = shift;
        List<Reading> priced = new ArrayList<>(readings);
        priced.removeIf(reading -> reading.isBound() || reading.strike() + shift <= 0);
        int money = money(priced);
        for (int i = money - 1; i >= 0; i--) {
            if (priced.get(i).sign() < 0) {
                puts.add(priced.get(i));
            }
        }
        for (int i = money; i < priced.size(); i++) {
            if (priced.get(i).sign() > 0) {
                calls.add(priced.get(i));
            }
        }
    }

    /** Returns the index of the call that follows a put and is nearest to it in price, or 0. Some may be deep in the money. */
    private static int money(List<Reading> priced) {
        int money = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 1; i < priced.size(); i++) {
            double apart = Math.abs(priced.get(i).price() - priced.get(i - 1).price());
            if (priced.get(i - 1).sign() < 0 && priced.get(i).sign() > 0 && apart < least) {
                money = i;
                least = apart;
            }
        }
        return money;
    }

    /** Returns the future that the strangle nearest the money implies, or null. */
    static @Nullable FutureQuote implied(ChainTerms terms, double shift) {
        WingParity wings = new WingParity(terms, terms.readings, shift);
        return wings.strangles() == 0 ? null : wings.meeting(0);
    }

    /** Returns the same if it belies the chain's tick, and the next strangles of that moment bear it out. Otherwise returns null. */
    static @Nullable FutureQuote againstTick(ChainTerms terms, double shift) {
        WingParity wings = new WingParity(terms, Parity.newest(terms.readings), shift);
        double tick = terms.chain.future();
        if (wings.strangles() < Parity.CONVINCING || wings.plainlyBearOut(tick)) {
            return null;
        }
        FutureQuote innermost = wings.meeting(0);
        boolean belied = !innermost.agreesWith(new FutureQuote(tick, 0));
        for (int depth = 1; belied && depth < Parity.CONVINCING; depth++) {
            double own = wings.meeting(depth).price();
            belied = Math.abs(own - innermost.price()) < Math.abs(own - tick);
        }
        return belied ? innermost : null;
    }

    /**
     * Spares the search for an ordinary tick. The deltas of a narrow strangle near the money add up to nearly 1, so parity
     * at its middle is within about two errors of where its volatilities meet.
     */
    private boolean plainlyBearOut(double tick) {
        Reading put = puts.get(0);
        Reading call = calls.get(0);
        double gap = call.strike() - put.strike();
        double forward = (call.price() - put.price()) / terms.discount(call.quote());
        double parity = put.strike() + gap / 2 + forward;
        return gap + Math.abs(forward) < put.price() + call.price()
                && Math.abs(parity - tick) < error(put, call, parity);
    }

    private int strangles() {
        return Math.min(puts.size(), calls.size());
    }

    /** Returns the future at which the put and the call of a strangle, counted from the money, have one volatility. */
    private FutureQuote meeting(int depth) {
        Reading put = puts.get(depth);
        Reading call = calls.get(depth);
        double low = Math.max(0, put.strike() + shift - put.price() / terms.discount(put.quote()));
        double high = call.strike() + shift + call.price() / terms.discount(call.quote());
        double gap = call.strike() - put.strike();
        double above = Double.NaN;
        double below = Double.NaN;
        double future = put.strike() + shift;
        // The future is nearly always between the strikes, where the two volatilities part almost linearly.
        for (int i = 0; i < MOST_GUESSES; i++) {
            double callStdev = stdev(call, future);
            double putStdev = stdev(put, future);
            double miss = callStdev > 0 && putStdev > 0 ? callStdev - putStdev : Double.NaN;
            if (callStdev > putStdev) {
                low = future;
                above = miss;
            } else {
                high = future;
                below = miss;
            }
            double last = future;
            double share = above / (above - below);
            future = i == 0 && low == last
                    ? call.strike() + shift
                    : low + (Double.isNaN(share) ? 0.5 : share) * (high - low);
            if (i > 1 && Math.abs(future - last) < 0.01 * gap) {
                break;
            }
        }
        return new FutureQuote(future - shift, error(put, call, future - shift));
    }

    /**
     * A skew parts the two volatilities across the strikes' gap. An option in the money also tells its volatility poorly,
     * once its intrinsic value is most of the strangle's price.
     */
    private double error(Reading put, Reading call, double future) {
        double intrinsic = Math.max(0, Math.max(put.strike() - future, future - call.strike()));
        double share = intrinsic / (put.price() + call.price());
        return 0.1 * (call.strike() - put.strike() + share * share * intrinsic) + 1e-3 * (future + shift);
    }

    private double stdev(Reading reading, double future) {
        double strike = (reading.strike() + shift) / future;
        double stdev = terms.impliedStdev(reading.quote(), strike, Math.log(strike), reading.price() / future);
        return Double.isNaN(stdev) ? 0 : stdev;
    }
}
