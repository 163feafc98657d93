package io.volstream.model.filter;

import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.statistics.Significance;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Moves every strike of one expiry by the common move, and each newly quoted one on towards its quote. */
final class StrikeUpdate {
    /** A quote older than this many milliseconds is of another session. A new one replaces it, and is not averaged with it. */
    static final long SESSION = Duration.ofHours(1).toMillis();

    /** A quote whose gain is above this replaces its strike's past, which would move it by a fiftieth of the gap at most. */
    private static final double REPLACES = 0.98;

    /** The least gain is for a quote with up to this multiple of the last one's variance: a spread twice as wide. */
    private static final double COMPARABLE = 4;

    /** The least weight of a new quote against the past: the errors of successive quotes are not quite independent. */
    private static final double LEAST_GAIN = 0.03;

    /** A strike is kept within this share of its half-spread or tick from the quote, so that the fit stays inside. */
    private static final double WITHIN = 0.5;

    private final ExpiryInnovations news;
    private final Prediction predicted;
    private final double[] move;
    private final double jump;

    private StrikeUpdate(ExpiryInnovations news, double[] move, double jump) {
        this.news = news;
        this.predicted = news.predicted();
        this.move = move;
        this.jump = jump;
    }

    /** Returns the strikes in rising order, without those last quoted before a time in milliseconds. */
    static List<UpdatedStrike> of(ExpiryInnovations news, double[] move, double jump, long oldest) {
        return new StrikeUpdate(news, move, jump).strikes(oldest);
    }

    private List<UpdatedStrike> strikes(long oldest) {
        List<UpdatedStrike> strikes =
                new ArrayList<>(predicted.y.length + news.quotes().size());
        BitSet replaced = new BitSet();
        int next = 0;
        for (RestatedQuote arrival : news.quotes()) {
            Innovation one = next < news.innovations().size()
                            && news.innovations().get(next).source()
                                    == arrival.seen().source()
                    ? news.innovations().get(next++)
                    : null;
            int index = one != null ? one.index : predicted.find(arrival.y());
            if (one != null && one.standing == Innovation.Standing.SUSPECT) {
                continue;
            }
            if (index >= 0) {
                replaced.set(index);
            }
            strikes.add(one == null ? UpdatedStrike.of(arrival) : averaged(one));
        }
        int quoted = strikes.size();
        boolean regridded = 2 * replaced.cardinality() < quoted;
        double from = news.isSweep() ? news.quotes().get(0).y() : Double.NaN;
        double to = news.isSweep() ? news.quotes().get(news.quotes().size() - 1).y() : Double.NaN;
        for (int i = replaced.nextClearBit(0); i < predicted.y.length; i = replaced.nextClearBit(i + 1)) {
            StrikeEstimate quote = predicted.strike(i);
            double y = predicted.y[i];
            // A sweep of the chain retires what it passes over of another session, or of another grid of strikes.
            boolean swept = news.isSweep()
                    && (quote.isBound() || (y > from && y < to))
                    && (regridded || isOld(quote, news.quotes().get(0)));
            if (quote.latest().time() >= oldest && !swept && Math.abs(y) <= 10) {
                strikes.add(new UpdatedStrike(moved(quote, y), y, null));
            }
        }
        if (quoted > 0 && quoted < strikes.size()) {
            strikes.sort((a, b) -> Double.compare(a.y(), b.y()));
        }
        return strikes;
    }

    private static boolean isOld(StrikeEstimate quote, RestatedQuote arrival) {
        return arrival.quote().latest().time() - quote.latest().time() > SESSION;
    }

    private StrikeEstimate moved(StrikeEstimate quote, double y) {
        double wing = predicted.wing(y);
        double change = move[0] + wing * (move[1] + wing * (move[2] + wing * move[3]));
        return quote.moved(Math.exp(Math.max(-3, Math.min(3, change))), jump * predicted.ownVariance(y));
    }

    private UpdatedStrike averaged(Innovation one) {
        RestatedQuote arrival = one.arrival;
        StrikeEstimate quote = arrival.quote();
        StrikeEstimate.Latest latest = quote.latest();
        double y = arrival.y();
        StrikeEstimate past = moved(one.expected, y);
        boolean tell = quote.offset() == 0 && past.offset() == 0;
        double ratio = tell ? 1 : StrikeEstimate.sensitivity(y, past.stdev()) / latest.sensitivity();
        double known = (one.known + jump * one.own) * ratio * ratio;
        double gain = known / (known + one.noise);
        if (gain > REPLACES || isOld(past, arrival)) {
            return UpdatedStrike.of(arrival);
        }
        if (one.noise < COMPARABLE * past.latest().variance() / (latest.sensitivity() * latest.sensitivity())) {
            gain = Math.max(gain, LEAST_GAIN);
        }
        // A price that is sent again unchanged has the same error again.
        double share = one.index >= 0 && latest.price() == past.latest().price() ? Math.max(gain, past.share()) : gain;
        double scatter = Math.sqrt(Math.max(
                0, latest.variance() - arrival.seen().noise() * arrival.seen().noise()));
        double room = (WITHIN * latest.tolerance() + Significance.OUTLIER * scatter) / latest.sensitivity()
                + Math.sqrt(quote.ownVariance());
        double gap = tell
                ? Math.log(past.stdev() / quote.stdev())
                : (past.timeValue(y) - quote.timeValue(y)) / latest.sensitivity();
        double kept = Math.max(-room, Math.min(room, (1 - gain) * gap));
        share = kept == (1 - gain) * gap ? share : 1;
        if (tell) {
            return new UpdatedStrike(
                    new StrikeEstimate(
                            quote.strike(),
                            quote.stdev() * Math.exp(kept),
                            0,
                            latest,
                            share,
                            gain * quote.ownVariance()),
                    y,
                    arrival);
        }
        double timeValue = quote.timeValue(y) + kept * latest.sensitivity();
        double implied = Black.impliedStdev(y, timeValue);
        StrikeEstimate mean = new StrikeEstimate(
                quote.strike(),
                implied,
                0,
                latest.at(StrikeEstimate.sensitivity(y, implied)),
                share,
                gain * quote.ownVariance());
        return new UpdatedStrike(
                mean.tellsItsVolatility() ? mean : mean.onSmile(y, timeValue, past.stdev()), y, arrival);
    }
}
