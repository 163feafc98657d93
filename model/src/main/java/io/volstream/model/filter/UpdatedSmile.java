package io.volstream.model.filter;

import io.volstream.model.clean.Observation;
import io.volstream.model.clean.RoughSmile;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.YearFraction;
import io.volstream.model.response.MarketMove;
import io.volstream.model.shape.QuotedVolatilities;
import io.volstream.model.shape.SmileShape;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One expiry after the update's quotes.
 *
 * @param estimate what is now known of it, but for its shape
 * @param observations the prices that the fit is to explain
 * @param strikes the strike of each of those
 * @param outline their volatilities, roughly; empty if none tells one
 * @param held the new quotes that are held back
 * @param unanswered those of them that no later quote has belied, and which are to be read again
 */
record UpdatedSmile(
        SmileEstimate estimate,
        List<Observation> observations,
        List<StrikeEstimate> strikes,
        RoughSmile outline,
        List<Innovation> held,
        List<Innovation> unanswered) {

    /**
     * Among few strikes, one of an earlier session would pass off what is unknown of the moves since as a skew. So it
     * gets this many times their variance as its noise. Set on WTI's crash, which is flat from 30 to 60.
     */
    private static final double OLD_AMONG_FEW = 40;

    /** Returns the carried expiries and the new ones, in time order. */
    static List<UpdatedSmile> ofAll(Measurement measured, Duration window) {
        TimeStep step = measured.step();
        Map<ChainKey, UpdatedSmile> all = new TreeMap<>();
        CommonMove move = measured.move();
        double[] rates = rates(measured);
        long oldest = step.now().toEpochMilli() - Math.min(window.toSeconds(), Long.MAX_VALUE / 4000) * 1000 - 1000;
        for (int e = 0; move != null && e < rates.length; e++) {
            all.put(
                    measured.expiries().get(e).predicted().before.key(),
                    corrected(measured, move, e, rates[e], oldest));
        }
        measured.fresh().forEach((key, smile) -> {
            double future = measured.futures().get(key.contract()).price();
            if (!all.containsKey(key) && smile.outline().size() > 0 && future + step.shift() > 0) {
                List<OptionQuote> listed = measured.quotes().standing(key);
                List<RestatedQuote> quotes =
                        RestatedQuote.of(smile, one -> listed.get(one.source()), future, null, step);
                all.put(
                        key,
                        of(
                                SmileEstimate.of(smile, future, quotes),
                                quotes.stream().map(UpdatedStrike::of).toList(),
                                List.of(),
                                List.of(),
                                step));
            }
        });
        return List.copyOf(all.values());
    }

    /** Returns each carried expiry's rate. One with no standing quotes follows the change of the nearest earlier one's, or the first's. */
    private static double[] rates(Measurement measured) {
        double[] rates = new double[measured.expiries().size()];
        double change = Double.NaN;
        double longest = rates.length == 0
                ? 0
                : measured.expiries().get(rates.length - 1).predicted().tau;
        for (int e = 0; e < rates.length; e++) {
            SmileEstimate before = measured.expiries().get(e).predicted().before;
            Integer chain = measured.quotes().indices.get(before.key());
            rates[e] = before.rate() + (Double.isNaN(change) ? 0 : change);
            double quoted = chain == null
                    ? Double.NaN
                    : SurfaceCleaner.discountRate(
                            measured.quotes().surface.chains().get(chain));
            if (SurfaceCleaner.isInRange(quoted, longest)) {
                rates[e] = quoted;
                for (int quiet = 0; quiet < e && Double.isNaN(change); quiet++) {
                    rates[quiet] += rates[e] - before.rate();
                }
                change = rates[e] - before.rate();
            }
        }
        return rates;
    }

    private static UpdatedSmile corrected(Measurement measured, CommonMove move, int e, double rate, long oldest) {
        ExpiryInnovations news = measured.expiries().get(e);
        Prediction predicted = news.predicted();

        SmileEstimate before = predicted.before;
        List<UpdatedStrike> strikes = FloatingStrikes.withoutAbandoned(
                StrikeUpdate.of(news, move.mean(e), move.jump(e), oldest), news.standing());
        List<StrikeEstimate> known = new ArrayList<>(strikes.size());
        long answered = before.quotedAt().toEpochMilli();
        for (UpdatedStrike strike : strikes) {
            known.add(strike.quote());
            if (strike.arrival() != null && !strike.quote().isBound()) {
                answered = Math.max(answered, strike.quote().latest().time());
            }
        }

        List<Innovation> held = news.suspects();
        List<Innovation> unanswered = new ArrayList<>();
        List<SmileEstimate.Suspect> suspects = new ArrayList<>();
        for (Innovation one : held) {
            if (one.time() > answered) {
                unanswered.add(one);
                suspects.add(new SmileEstimate.Suspect(one.arrival.quote().strike(), one.time(), one.surprise));
            }
        }
        SmileEstimate estimate = new SmileEstimate(
                before.key(),
                Instant.ofEpochMilli(answered),
                rate,
                predicted.future,
                SmileShape.flat(predicted.atTheMoney),
                known,
                move.error(e),
                before.since().plus(predicted.market, move, e),
                news.innovations().isEmpty() ? before.suspects() : suspects);
        return of(estimate, strikes, held, unanswered, measured.step());
    }

    private static UpdatedSmile of(
            SmileEstimate estimate,
            List<UpdatedStrike> all,
            List<Innovation> held,
            List<Innovation> unanswered,
            TimeStep step) {
        double shared = estimate.sharedVariance();
        List<StrikeEstimate> strikes = new ArrayList<>(all.size());
        List<Observation> observations = new ArrayList<>(all.size());
        for (UpdatedStrike strike : all) {
            boolean old = all.size() < ExpiryInnovations.MANY
                    && estimate.quotedAt().toEpochMilli()
                                    - strike.quote().latest().time()
                            > StrikeUpdate.SESSION;
            double wing = old ? MarketMove.wing(strike.y() / estimate.shape().atTheMoney()) : 0;
            double common = old ? OLD_AMONG_FEW * estimate.error().own().quadratic(TermFilter.loadings(wing)) : 0;
            Observation one = strike.observation(common - shared);
            if (one != null) {
                strikes.add(strike.quote());
                observations.add(one);
            }
        }
        return new UpdatedSmile(
                estimate, observations, strikes, RoughSmile.of(observations, step.relativeNoise()), held, unanswered);
    }

    /** Returns the volatilities that its prices tell, given that some do. */
    QuotedVolatilities volatilities(TimeStep step) {
        double[] y = new double[observations.size()];
        double[] logStdev = new double[y.length];
        double[] variance = new double[y.length];
        int count = 0;
        for (Observation one : observations) {
            double error = one.stdevError(step.relativeNoise()) / one.stdev();
            if (one.kind() != Observation.Kind.BOUND && error < 1) {
                y[count] = one.y();
                logStdev[count] = Math.log(one.stdev());
                variance[count++] = error * error;
            }
        }
        Instant expiry = estimate.key().expiry();
        return new QuotedVolatilities(
                YearFraction.between(step.now(), expiry),
                LocalDate.ofInstant(expiry, ZoneOffset.UTC).getMonth(),
                estimate.future() + step.shift(),
                estimate.shape().atTheMoney(),
                Arrays.copyOf(y, count),
                Arrays.copyOf(logStdev, count),
                Arrays.copyOf(variance, count));
    }
}
