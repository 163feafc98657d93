package io.volstream.model.filter;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.Cleaned;
import io.volstream.model.clean.Cleaning;
import io.volstream.model.clean.CleaningContext;
import io.volstream.model.clean.FutureBelief;
import io.volstream.model.clean.FutureEstimate;
import io.volstream.model.clean.Observation;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.clean.TickSizes;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads one update's new quotes against the carried surface and the futures, as often as those turn out to be off. */
final class Reconciliation {
    /** Quotes are read again if their future was off by this many standard deviations to the expiry. */
    private static final double WORTH_READING_AGAIN = 0.001;

    /** What it costs, in twice the log-likelihood, to suppose that a future has jumped unseen, and that a tick is wrong. */
    private static final double UNSEEN_JUMP = 2;

    private static final double WRONG_TICK = 16;

    final CarriedSurface before;
    final NewQuotes quotes;
    final double days;

    private final List<CarriedSmile> smiles;
    private final TradingClock clock;
    private final SurfaceCleaner cleaner;
    private final FutureCurve ticked;
    private final Cleaning cleaning;

    /** The last reading of each carried expiry, which stands while its quotes' smile and its future do. */
    private final Map<ChainKey, Reading> readings = new HashMap<>();

    private record Reading(@Nullable CleanSmile smile, ExpiryNews news) {}

    Reconciliation(
            CarriedSurface before,
            List<CarriedSmile> smiles,
            PriceSurface standing,
            TradingClock clock,
            SurfaceCleaner cleaner) {
        this.before = before;
        this.smiles = smiles;
        this.clock = clock;
        this.cleaner = cleaner;
        days = smiles.isEmpty() ? 0 : clock.days(before.asOf, standing.asOf());
        quotes = new NewQuotes(standing, before.read, smiles, before.shift);
        ticked = FutureCurve.of(before, smiles, standing, days, holdsFutures());
        Map<String, FutureBelief> beliefs = new HashMap<>();
        quotes.moments.forEach(
                (contract, moment) -> findBelief(contract, moment).ifPresent(belief -> beliefs.put(contract, belief)));
        int strikes = smiles.stream().mapToInt(smile -> smile.quotes().size()).sum();
        boolean few = 2
                        * standing.chains().stream()
                                .mapToInt(chain -> chain.quotes().size())
                                .sum()
                < strikes;
        boolean recent = !smiles.isEmpty() || before.smiles.isEmpty();
        cleaning = cleaner.start(
                quotes.surface,
                new CleaningContext(
                        quotes.fresh,
                        quotes.carried,
                        beliefs,
                        recent ? before.shift : 0,
                        few,
                        recent ? before.ticks : TickSizes.UNKNOWN));
    }

    boolean holdsFutures() {
        return cleaner.futureNoise().orElse(1) == 0;
    }

    /** Returns what is known of a future at the moment of its new quotes, unless the tick that stood then says it all. */
    private Optional<FutureBelief> findBelief(String contract, NewQuotes.Moment moment) {
        CarriedFuture now = ticked.get(contract);
        CarriedFuture earlier = before.futures.getOrDefault(contract, CarriedFuture.UNKNOWN);
        boolean observed = !Double.isNaN(moment.future());
        double expected = now.price();
        double variance = now.variance();
        if (observed && moment.future() != now.observed()) {
            // The future has ticked since. The nearer that was to the quotes, the likelier it is that they knew of it.
            boolean between = moment.future() == earlier.observed()
                    && moment.time() > earlier.tickedAt()
                    && now.tickedAt() > moment.time();
            double share =
                    between ? (double) (moment.time() - earlier.tickedAt()) / (now.tickedAt() - earlier.tickedAt()) : 0;
            expected = between ? earlier.price() : moment.future();
            variance = (between ? earlier.variance() : 0) + Math.pow(share * (now.price() - expected), 2);
        }
        double scale = expected + before.shift;
        boolean trusted = expected == moment.future() && Math.sqrt(variance) <= FutureEstimate.TRUSTED * scale;
        if (trusted
                || !(scale > 0)
                || holdsFutures()
                || (observed && cleaner.futureNoise().isPresent())) {
            return Optional.empty();
        }
        double stdev = smiles.stream()
                .filter(smile -> smile.key().contract().equals(contract))
                .mapToDouble(CarriedSmile::atTheMoney)
                .findFirst()
                .orElse(0);
        double error = Math.max(Math.sqrt(variance), FutureEstimate.TRUSTED * scale);
        return stdev == 0 && !observed
                ? Optional.empty()
                : Optional.of(new FutureBelief(
                        expected, error, Math.sqrt(before.learnt.moves().tradeVariance()) * stdev * scale));
    }

    /** Cleans the new quotes, against these futures where it has them, and corrects the carried surface by them. */
    Round round(Map<String, Double> futures, @Nullable Round last) {
        return new Round(cleaning.against(futures), last == null ? null : last.correction);
    }

    /** One reading. */
    final class Round {
        final Cleaned cleaned;
        final Step step;
        final boolean closes;
        final FutureCurve curve;

        /** The carried expiries, in time order. */
        final List<ExpiryNews> expiries = new ArrayList<>();

        /** The new quotes, by chain. */
        final Map<ChainKey, CleanSmile> fresh = new TreeMap<>();

        /** The contracts whose future has fallen to where the carried smile cannot follow. */
        final Set<String> outOfRange = new TreeSet<>();

        final @Nullable Correction correction;

        private Round(Cleaned cleaned, @Nullable Correction earlier) {

            this.cleaned = cleaned;
            double shift = cleaned.surface().shift();
            closes = clock.closes();
            step = new Step(
                    quotes.surface.asOf(),
                    clock,
                    shift,
                    before.learnt.response().response(closes),
                    before.learnt.moves(),
                    cleaner.relativeNoise());
            Map<String, CarriedFuture> implied = new HashMap<>();
            for (CleanSmile smile : cleaned.surface().smiles()) {
                fresh.put(new ChainKey(smile.expiry(), smile.contract()), smile);
                if (isOfNow(smile.contract())) {
                    FutureEstimate future = smile.future();
                    double error =
                            future.error() > FutureEstimate.TRUSTED ? future.error() * (future.value() + shift) : 0;
                    implied.put(smile.contract(), ticked.get(smile.contract()).implied(future.value(), error, shift));
                }
            }
            curve = ticked.with(implied);
            List<CarriedSmile> shifted = shift == before.shift
                    ? smiles
                    : smiles.stream()
                            .map(smile -> smile.reshifted(before.shift, shift))
                            .toList();
            shifted.stream()
                    .map(smile -> smile.key().contract())
                    .filter(contract -> !(curve.get(contract).price() + shift > 0))
                    .forEach(outOfRange::add);
            CarriedSmile.kept(shifted, smile -> !outOfRange.contains(smile.key().contract()))
                    .forEach(smile -> expiries.add(news(smile)));
            correction = expiries.isEmpty() ? null : Correction.of(expiries, step.moves, earlier);
        }

        Reconciliation update() {
            return Reconciliation.this;
        }

        /** Returns whether a future's new quotes speak of its present price: no tick has changed that since. */
        boolean isOfNow(String contract) {
            NewQuotes.Moment moment = quotes.moments.get(contract);
            return moment != null
                    && (Double.isNaN(moment.future())
                            || moment.future() == ticked.get(contract).observed()
                            || ticked.get(contract).tickedAt() <= moment.time());
        }

        List<Arrival> arrivals(CleanSmile smile, @Nullable Prediction predicted) {
            List<OptionQuote> listed =
                    quotes.surface.chains().get(smile.chain()).quotes();
            return Arrival.of(
                    smile,
                    one -> listed.get(one.source()),
                    curve.get(smile.contract()).price(),
                    predicted,
                    step);
        }

        @SuppressWarnings("ReferenceEquality") // A smile that was not read again is the same object.
        private ExpiryNews news(CarriedSmile carried) {
            CleanSmile smile = fresh.get(carried.key());
            Reading last = readings.get(carried.key());
            if (last == null
                    || last.smile != smile
                    || last.news.predicted().future
                            != curve.get(carried.key().contract()).price()) {
                last = new Reading(smile, read(carried, smile));
                readings.put(carried.key(), last);
            }
            return last.news;
        }

        private ExpiryNews read(CarriedSmile carried, @Nullable CleanSmile smile) {
            String contract = carried.key().contract();
            Prediction predicted =
                    new Prediction(carried, before.asOf, curve.get(contract).price(), step);
            if (smile == null) {
                return new ExpiryNews(predicted, -1, List.of(), List.of(), 0, Double.POSITIVE_INFINITY, one -> false);
            }
            List<Arrival> arrivals = arrivals(smile, predicted);
            FutureEstimate future = smile.future();
            // Among many quotes a few will always seem to speak of the future.
            double jump = holdsFutures() || cleaned.byParity().contains(contract)
                    ? Double.POSITIVE_INFINITY
                    : Double.isNaN(future.observed()) ? UNSEEN_JUMP : WRONG_TICK + arrivals.size();
            return new ExpiryNews(
                    predicted,
                    smile.chain(),
                    arrivals,
                    Innovation.of(arrivals, predicted, future),
                    future.error() > FutureEstimate.TRUSTED ? future.error() : 0,
                    jump,
                    one -> hasTwin(smile, one));
        }

        /** Returns whether a new quote of the other type, at the same strike, keeps parity with a surprising one. */
        private boolean hasTwin(CleanSmile smile, Innovation one) {
            List<OptionQuote> listed =
                    quotes.surface.chains().get(smile.chain()).quotes();
            Observation seen = one.arrival.seen();
            OptionQuote quote = listed.get(seen.source());
            double scale = (quote.strike() + step.shift) / seen.strike();
            double expected = smile.discount() * scale * (seen.price() - seen.sign() * (1 - seen.strike()));
            double room = scale
                    * Math.abs(one.surprise)
                    * one.arrival.quote().latest().sensitivity()
                    / 4;
            return quotes.fresh.get(smile.chain()).stream()
                    .mapToObj(listed::get)
                    .filter(other -> other.strike() == quote.strike() && other.type() != quote.type())
                    .anyMatch(other -> Math.abs((other.bid() > 0 && other.ask() > 0
                                            ? (other.bid() + other.ask()) / 2
                                            : other.price())
                                    - expected)
                            < room);
        }

        /** Returns, by contract, the futures against which the quotes should be read again. */
        Map<String, Double> betterFutures(Function<CleanSurface, Map<String, Double>> locate) {
            CleanSurface surface = cleaned.surface();
            if (correction == null) {
                return surface.smiles().isEmpty() ? Map.of() : locate.apply(surface);
            }
            Map<String, Double> better = new HashMap<>();
            Map<String, Double> errors = new HashMap<>();
            for (int e = 0; e < expiries.size(); e++) {
                CleanSmile smile = fresh.get(expiries.get(e).predicted().before.key());
                if (smile != null
                        && correction.futureError(e)
                                < errors.getOrDefault(smile.contract(), Double.POSITIVE_INFINITY)) {
                    errors.put(smile.contract(), correction.futureError(e));
                    double move = Math.max(
                            -0.5,
                            Math.min(
                                    0.5,
                                    correction.futureMove(e) + smile.future().centre()));
                    boolean matters = Math.abs(move)
                            > WORTH_READING_AGAIN * expiries.get(e).predicted().atTheMoney;
                    better.compute(
                            smile.contract(),
                            (contract, other) -> matters
                                    ? (smile.future().value() + step.shift) * Math.exp(move) - step.shift
                                    : null);
                }
            }
            return better;
        }
    }
}
