package io.volstream.model.filter;

import io.volstream.model.calendar.Weekends;
import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.FutureEstimate;
import io.volstream.model.clean.Observation;
import io.volstream.model.clean.Outcomes;
import io.volstream.model.clean.RoughSmile;
import io.volstream.model.clean.Verdict;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.YearFraction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A whole surface of prices as of now, from the carried ones and the new quotes. It is what the fit is given. */
public final class Restated {
    /**
     * One expiry after the update.
     *
     * @param smile what is carried on
     * @param clean what is fitted, or null if no strike tells a volatility
     * @param strikes the strike of each of its observations
     */
    private record Row(CarriedSmile smile, @Nullable CleanSmile clean, List<Strike> strikes) {}

    private final Reconciliation.Round round;
    private final NewQuotes quotes;
    private final CarriedSurface.Learnt learnt;
    private final Map<String, CarriedFuture> futures;
    private final List<Row> rows = new ArrayList<>();

    private final Map<Integer, BitSet> unanswered = new HashMap<>();
    private final List<double[]> readAgainst;
    private final Outcomes outcomes;
    private final CleanSurface surface;

    Restated(Reconciliation.Round round, Weekends weekends, Duration window) {
        this.round = round;
        quotes = round.update().quotes;
        futures = round.curve.known();
        CarriedSurface.Learnt before = round.update().before.learnt;
        Correction correction = round.correction;
        Outcomes all = quotes.withEarlier(round.cleaned.outcomes());
        Map<ChainKey, Row> byKey = new TreeMap<>();
        for (int e = 0; correction != null && e < round.expiries.size(); e++) {
            ExpiryNews news = round.expiries.get(e);
            all = all.with(
                    news.chain(),
                    suspects(news)
                            .map(one -> new Verdict(one.arrival.seen().source(), QuoteOutcome.OUTLIER))
                            .toList());
            noteFuture(news, correction.futureError(e));
            long oldest =
                    round.step.now.toEpochMilli() - Math.min(window.toSeconds(), Long.MAX_VALUE / 4000) * 1000 - 1000;
            List<Strike> strikes = FloatingStrikes.withoutAbandoned(
                    StrikeUpdate.of(news, correction.posterior.means().get(e), correction.jump, oldest),
                    news.chain() < 0
                            ? List.of()
                            : quotes.surface.chains().get(news.chain()).quotes());
            byKey.put(news.predicted().before.key(), row(corrected(news, strikes, correction, e), strikes));
        }
        round.fresh.forEach((key, smile) -> {
            double future = round.curve.get(key.contract()).price();
            if (!byKey.containsKey(key) && smile.outline().size() > 0 && future + round.step.shift > 0) {
                List<Arrival> arrivals = round.arrivals(smile, null);
                byKey.put(
                        key,
                        row(
                                CarriedSmile.of(smile, future, arrivals),
                                arrivals.stream().map(Strike::of).toList()));
            }
        });
        rows.addAll(byKey.values());

        outcomes = all;
        readAgainst =
                IntStream.range(0, all.chains()).mapToObj(this::futuresOfQuotes).toList();
        surface = new CleanSurface(
                round.step.now,
                round.step.shift,
                round.step.relativeNoise,
                rows.stream().map(Row::clean).flatMap(Stream::ofNullable).toList());
        learnt = new CarriedSurface.Learnt(
                weekends,
                round.closes,
                before.response(),
                correction == null
                        ? before.moves()
                        : Lessons.ofUpdate(before.moves(), round.expiries, correction, round.step.relativeNoise > 0));
    }

    private static Stream<Innovation> suspects(ExpiryNews news) {
        return news.innovations().stream().filter(one -> one.standing == Innovation.Standing.SUSPECT);
    }

    /** Narrows the doubt of a future by what the carried smile has made of its quotes. */
    private void noteFuture(ExpiryNews news, double error) {
        String contract = news.predicted().before.key().contract();
        CarriedFuture known = round.curve.get(contract);
        double scale = known.price() + round.step.shift;
        if (news.chain() >= 0 && round.isOfNow(contract) && error < news.futureError()) {
            futures.put(contract, known.implied(known.price(), error * scale, round.step.shift));
        }
    }

    private CarriedSmile corrected(ExpiryNews news, List<Strike> strikes, Correction correction, int e) {
        CarriedSmile before = news.predicted().before;
        List<CarriedQuote> known = new ArrayList<>(strikes.size());
        long answered = before.quotedAt().toEpochMilli();
        for (Strike strike : strikes) {
            known.add(strike.quote());
            if (strike.arrival() != null && !strike.quote().isBound()) {
                answered = Math.max(answered, strike.quote().latest().time());
            }
        }
        long latest = answered;
        List<Innovation> held =
                suspects(news).filter(one -> one.time() > latest).toList();
        held.forEach(one -> unanswered
                .computeIfAbsent(news.chain(), chain -> new BitSet())
                .set(one.arrival.seen().source()));
        CleanSmile fresh = round.fresh.get(before.key());
        return new CarriedSmile(
                before.key(),
                Instant.ofEpochMilli(latest),
                fresh == null ? before.rate() : -Math.log(fresh.discount()) / fresh.tau(),
                news.predicted().future,
                news.predicted().atTheMoney,
                known,
                correction.error(e),
                before.since()
                        .plus(
                                news.predicted().passage,
                                correction.posterior.means().get(e),
                                correction.prior.get(e),
                                correction.posterior.covariances().get(e)),
                news.innovations().isEmpty()
                        ? before.suspects()
                        : held.stream()
                                .map(one -> new CarriedSmile.Suspect(
                                        one.arrival.quote().strike(), one.time(), one.surprise))
                                .toList());
    }

    private Row row(CarriedSmile smile, List<Strike> all) {
        double leastDrift = smile.leastDrift();
        List<Strike> strikes = new ArrayList<>(all.size());
        List<Observation> observations = new ArrayList<>(all.size());
        for (Strike strike : all) {
            Observation one = strike.observation(leastDrift, strike.arrival() != null);
            if (one != null) {
                strikes.add(strike);
                observations.add(one);
            }
        }
        RoughSmile outline = RoughSmile.of(observations, round.step.relativeNoise);
        if (outline.size() == 0) {
            return new Row(smile, null, strikes);
        }
        ChainKey key = smile.key();
        CleanSmile fresh = round.fresh.get(key);
        double tau = YearFraction.between(round.step.now, key.expiry());
        Instant quotedAt =
                smile.quotedAt().toEpochMilli() == round.step.now.toEpochMilli() ? round.step.now : smile.quotedAt();
        return new Row(
                smile,
                new CleanSmile(
                        fresh == null ? -1 : fresh.chain(),
                        key.contract(),
                        key.expiry(),
                        tau,
                        fresh == null ? Math.exp(-smile.rate() * tau) : fresh.discount(),
                        quotedAt,
                        estimate(key.contract()),
                        observations,
                        outline),
                strikes);
    }

    /** Returns what the fit is told of a future. Its expiries must all be told the same. */
    private FutureEstimate estimate(String contract) {
        CarriedFuture known = round.curve.get(contract);
        if (round.correction == null && round.isOfNow(contract)) {
            for (CleanSmile smile : round.fresh.values()) {
                if (smile.contract().equals(contract)) {
                    return smile.future();
                }
            }
        }
        double error = Math.sqrt(known.variance()) / (known.price() + round.step.shift);
        return new FutureEstimate(
                known.observed(),
                known.price(),
                0,
                round.update().holdsFutures() ? 0 : Math.max(FutureEstimate.TRUSTED, error));
    }

    /** Returns the prices. */
    public CleanSurface surface() {
        return surface;
    }

    /** Returns what has become of each standing quote so far. */
    public Outcomes outcomes() {
        return outcomes;
    }

    /** Returns whether a standing quote is new. One that is held back stays new until a later one belies it. */
    public boolean isNew(int chain, int quote) {
        return quotes.fresh.get(chain).get(quote);
    }

    /** Returns the futures' prices, the front one first. */
    public Map<String, Double> futures() {
        Map<String, Double> prices = new LinkedHashMap<>();
        futures.forEach((contract, future) -> prices.put(contract, future.price()));
        return prices;
    }

    /** Returns the contracts whose last tick their options show to be a bad one. */
    public List<String> overruled() {
        return round.cleaned.overruled();
    }

    /** Returns the contracts whose smiles have left, since their futures are no longer above minus the shift. */
    public Set<String> outOfRange() {
        return round.outOfRange;
    }

    /**
     * Returns the way to each standing chain with the future that each quote was read against, and with the present one as its
     * own. It holds on to nothing else of this update.
     */
    public IntFunction<OptionChain> asRead() {
        List<OptionChain> chains = quotes.surface.chains();
        FutureCurve curve = round.curve;
        List<double[]> then = readAgainst;
        return c -> {
            OptionChain chain = chains.get(c);
            return chain.withFuture(curve.get(chain.contract()).price())
                    .withQuotes(IntStream.range(0, then.get(c).length)
                            .mapToObj(q -> chain.quotes().get(q).withFuture(then.get(c)[q]))
                            .toList());
        };
    }

    private double[] futuresOfQuotes(int c) {
        OptionChain chain = quotes.surface.chains().get(c);
        CleanSmile fresh = round.fresh.get(ChainKey.of(chain));
        double atMoment = fresh != null
                ? fresh.future().value()
                : round.isOfNow(chain.contract())
                        ? round.curve.get(chain.contract()).price()
                        : chain.future();
        return quotes.futures(c, atMoment, round.step.shift);
    }

    /**
     * Returns what the next update starts from.
     *
     * @param judged the outcomes after the fit
     * @param outliers by smile of {@link #surface()}, the observations that the fit has shown to be wrong
     */
    public CarriedSurface next(Outcomes judged, List<BitSet> outliers) {
        List<CarriedSmile> smiles = new ArrayList<>();
        Set<ChainKey> carried = round.expiries.stream()
                .map(news -> news.predicted().before.key())
                .collect(Collectors.toSet());
        int s = 0;
        for (Row row : rows) {
            CarriedSmile smile = row.smile;
            if (row.clean != null && isSome(outliers.get(s++), row)) {
                Set<Double> wrong = outliers.get(s - 1).stream()
                        .mapToObj(i -> row.strikes.get(i).quote().strike())
                        .collect(Collectors.toSet());
                smile = smile.withQuotes(smile.quotes().stream()
                        .filter(quote -> !wrong.contains(quote.strike()))
                        .toList());
            }
            smiles.add(
                    smiles.isEmpty()
                                    || carried.contains(
                                            smiles.get(smiles.size() - 1).key())
                            ? smile
                            : smile.unlinked());
        }
        Map<ChainKey, ReadQuotes> read = new TreeMap<>();
        for (int c = 0; c < judged.chains(); c++) {
            OptionChain chain = quotes.surface.chains().get(c);
            read.put(
                    ChainKey.of(chain),
                    quotes.read(c, judged.of(c), readAgainst.get(c), unanswered.getOrDefault(c, new BitSet())));
        }
        return new CarriedSurface(
                round.step.now,
                round.step.shift,
                round.cleaned.ticks(),
                CarriedSmile.kept(smiles, smile -> true),
                futures,
                read,
                learnt);
    }

    /** A smile all of whose prices are missed is the fit's fault, and stays. */
    private static boolean isSome(BitSet outliers, Row row) {
        return !outliers.isEmpty() && outliers.cardinality() < row.strikes.size();
    }
}
