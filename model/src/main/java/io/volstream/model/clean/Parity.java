package io.volstream.model.clean;

import io.volstream.model.futures.FutureQuote;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Measures the future that a chain's own options imply. */
final class Parity {
    /** The pairs nearest the money that are read: further out, early exercise and the rate blur them. */
    private static final int PAIRS = 5;

    /** Fewer pairs than this cannot tell a bad future from a bad option price. */
    static final int CONVINCING = 3;

    /** Quotes this many milliseconds apart are of one moment. */
    private static final long MOMENT = 1000;

    private Parity() {}

    /** A call and a put of one strike and style. */
    record Pair(Reading call, Reading put) {
        /** Returns the price of the forward that they make. */
        double forward() {
            return call.price() - put.price();
        }

        double gap() {
            return Math.abs(forward());
        }

        double noise() {
            return Math.sqrt(variance());
        }

        double variance() {
            return call.noise() * call.noise() + put.noise() * put.noise();
        }
    }

    /** Returns the readings of the latest moment. Parity holds only between such. */
    static List<Reading> newest(List<Reading> readings) {
        long latest = Long.MIN_VALUE;
        for (Reading reading : readings) {
            latest = Math.max(latest, reading.time());
        }
        List<Reading> newest = new ArrayList<>(readings.size());
        for (Reading reading : readings) {
            if (reading.time() >= latest - MOMENT) {
                newest.add(reading);
            }
        }
        return newest;
    }

    /** Returns the pairs among some readings, which both go by rising strike. */
    static List<Pair> pairsOf(List<Reading> readings) {
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < readings.size(); i++) {
            Reading one = readings.get(i);
            for (int j = i + 1;
                    j < Math.min(readings.size(), i + 4) && readings.get(j).strike() == one.strike();
                    j++) {
                Reading other = readings.get(j);
                if (one.sign() != other.sign()
                        && one.quote().style() == other.quote().style()
                        && !one.isBound()
                        && !other.isBound()) {
                    pairs.add(one.sign() > 0 ? new Pair(one, other) : new Pair(other, one));
                }
            }
        }
        return pairs;
    }

    /** The calls and puts of one chain that share a strike, nearest the money. */
    static final class Pairs {
        private final ChainTerms terms;
        private final List<Pair> all;
        private final List<Pair> pairs = new ArrayList<>();

        Pairs(ChainTerms terms) {
            this.terms = terms;
            all = pairsOf(newest(terms.readings));
            all.forEach(this::keepIfNear);
        }

        /** Returns by rising strike those of one style whose cheaper option has a fifth of their price: about half a standard deviation from the money. */
        List<Pair> nearTheMoney() {
            List<Pair> near = new ArrayList<>();
            for (Pair pair : all) {
                if (pair.gap() < 0.6 * (pair.call.price() + pair.put.price())
                        && (near.isEmpty()
                                || near.get(0).call.quote().style()
                                        == pair.call.quote().style())) {
                    near.add(pair);
                }
            }
            return near;
        }

        private void keepIfNear(Pair pair) {
            int place = pairs.size();
            while (place > 0 && pairs.get(place - 1).gap() > pair.gap()) {
                place--;
            }
            if (place < PAIRS) {
                pairs.add(place, pair);
                if (pairs.size() > PAIRS) {
                    pairs.remove(PAIRS);
                }
            }
        }

        /** Returns the future by European parity, or NaN without a pair. It needs no model, and so no shift. */
        double rough() {
            if (pairs.isEmpty()) {
                return Double.NaN;
            }
            double[] futures = new double[pairs.size()];
            Arrays.setAll(futures, i -> {
                Pair pair = pairs.get(i);
                double since = terms.chain.future()
                        - (pair.call.quote().future() + pair.put.quote().future()) / 2;
                return pair.call.strike()
                        + pair.forward() / terms.discount(pair.call.quote())
                        + (Math.abs(since) < Math.abs(terms.chain.future()) / 2 ? since : 0);
            });
            return Ranks.median(futures);
        }

        /** Returns the future with early exercise and the quotes' own times allowed for, or null. */
        @Nullable
        FutureQuote refine(double shift, double relativeNoise, double pairNoise) {
            double guess = rough() + shift;
            double[] futures = new double[pairs.size()];
            double[] errors = new double[pairs.size()];
            int count = 0;
            for (Pair pair : pairs) {
                boolean callIsOut = pair.call.strike() + shift >= guess;
                Reading out = callIsOut ? pair.call : pair.put;
                Reading in = callIsOut ? pair.put : pair.call;
                double outFuture = guess * terms.futureRatio(out.quote(), shift);
                double inFuture = guess * terms.futureRatio(in.quote(), shift);
                double outStrike = (out.strike() + shift) / outFuture;
                double inStrike = (in.strike() + shift) / inFuture;
                double stdev = outStrike > 0
                        ? terms.impliedStdev(out.quote(), outStrike, Math.log(outStrike), out.price() / outFuture)
                        : Double.NaN;
                if (stdev > 0) {
                    double discount = terms.discount(in.quote());
                    double model = inFuture * terms.price(in.quote(), inStrike, Math.log(inStrike), stdev);
                    double premium = model
                            - inFuture
                                    * discount
                                    * (Black.otmPrice(Math.log(inStrike), stdev)
                                            + in.quote().type().intrinsic(1, inStrike));
                    futures[count] = guess + in.sign() * (in.price() - model) / discount - shift;
                    double relative =
                            in.kind() == Observation.Kind.SINGLE ? relativeNoise * (in.price() + out.price()) : 0;
                    errors[count++] = (pair.noise() + pairNoise + relative + 0.2 * Math.abs(premium)) / discount;
                }
            }
            if (count == 0) {
                return null;
            }
            double future = Ranks.median(Arrays.copyOf(futures, count));
            double[] deviations = Arrays.stream(futures, 0, count)
                    .map(one -> Math.abs(one - future))
                    .toArray();
            double each = Math.max(Ranks.median(Arrays.copyOf(errors, count)), 1.5 * Ranks.median(deviations));
            // An error of the rate is common to the pairs, and cancels only between strikes on both sides of the
            // future.
            double distance = Ranks.median(pairs.stream()
                    .mapToDouble(pair -> pair.call.strike() - future)
                    .toArray());
            double common = terms.rateDoubt(pairs.get(0).call.quote(), distance);
            return new FutureQuote(future, Math.max(1.25 * each / Math.sqrt(count) + common, 1e-7 * guess));
        }

        /** Returns the number of pairs. */
        int size() {
            return pairs.size();
        }
    }
}
