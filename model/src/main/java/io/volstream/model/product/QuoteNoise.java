package io.volstream.model.product;

import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;

/** How far a product's quotes scatter about the true price from one to the next. Immutable. */
public final class QuoteNoise {
    /** Single prices are taken for settlements, with no scatter, until they tick. */
    static final QuoteNoise START = new QuoteNoise(LearntRate.START, new LearntRate(0, 0));

    /** The updates that the scatter of trades remembers: it changes with the hour of the day. */
    private static final double TRADES_MEMORY = 10;

    /** A mid that never moves has no fresh error, and still leans one way or the other by a part of its spread. */
    private static final double LEAST_SPREAD_SHARE = 0.3;

    private final LearntRate mids;
    private final LearntRate trades;

    QuoteNoise(LearntRate mids, LearntRate trades) {
        this.mids = mids;
        this.trades = trades;
    }

    /** Returns the variance of a mid's fresh error, over that of a value that is uniform within the spread. */
    public double midShare() {
        return Math.min(1, mids.value());
    }

    /** Returns the root of that, as the fit takes it. */
    public double spreadShare() {
        return Math.max(LEAST_SPREAD_SHARE, Math.sqrt(midShare()));
    }

    /** Returns the variance of a last trade, over its price times the standard deviation at the money. */
    public double tradeVariance() {
        return trades.value();
    }

    /** Returns the noise after one update's residuals. That of trades may fall to nothing, so it has no relative bounds. */
    public QuoteNoise after(VarianceScore ofMids, VarianceScore ofTrades) {
        double share = Math.min(1, ofTrades.count() / VarianceScore.QUOTES_AN_UPDATE);
        return new QuoteNoise(
                ofMids.update(mids),
                ofTrades.isEmpty()
                        ? trades
                        : new LearntRate(
                                Math.max(
                                        0,
                                        trades.value()
                                                + share
                                                        / (trades.weight() + share + 1)
                                                        * (ofTrades.mean() - trades.value())),
                                Math.min(TRADES_MEMORY, trades.weight() + share)));
    }

    void write(Encoder out) {
        mids.write(out);
        trades.write(out);
    }

    static QuoteNoise read(Decoder in) {
        return new QuoteNoise(LearntRate.read(in), LearntRate.read(in));
    }
}
