package io.volstream.model.pricing.montecarlo;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.pricing.futures.Underlyings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The times at which a basket's paths are stepped: now, the fixings, and enough between them, denser early on. */
final class PathTimes {
    /**
     * How coarse steps are spaced where no fixing asks for more.
     *
     * @param steps how many there are to the horizon
     * @param early the share of them that is even in the root of time, as a smile's detail widens; the rest are even in time
     */
    private record Spacing(int steps, double early) {}

    private static final Spacing AVERAGE = new Spacing(24, 0.4);

    /** A spread lives on the small differences between two local volatilities, which long steps would smooth away. */
    private static final Spacing SPREAD = new Spacing(64, 1);

    /** A step that is shorter than this share of a full one has too little error to be worth halving. */
    private static final double SHORT = 0.25;

    private final int steps;
    private final double early;
    private final double horizon;
    private final double[] times;
    private final BitSet coarse = new BitSet();

    PathTimes(Basket basket, Underlyings market) {
        TradingClock clock =
                market.findCurve().isPresent() ? TradingClock.of(market.level()) : TradingClock.ALWAYS_OPEN;
        double[] ends = basket.legs().stream()
                .flatMapToDouble(leg -> Arrays.stream(leg.fixings()))
                .sorted()
                .toArray();
        steps = steps(basket);
        early = spacing(basket).early;
        horizon = ends[ends.length - 1];
        DoubleStream.Builder all = DoubleStream.builder().add(0);
        int count = 0;
        double last = 0;
        coarse.set(0);
        for (double end : ends) {
            double start = progress(last);
            double length = progress(end) - start;
            int parts = end > last ? Math.max((int) Math.ceil(length - 1e-9), 1) : 0;
            for (int part = 1; part <= parts; part++) {
                double next = part == parts ? end : timeAt(start + length * part / parts);
                if (length > SHORT) {
                    // The middle in trading days gives the halves like variances.
                    all.add(clock.halfWay(market.level().asOf(), last, next));
                    count++;
                }
                all.add(next);
                coarse.set(++count);
                last = next;
            }
        }
        times = all.build().toArray();
    }

    static int steps(Basket basket) {
        return spacing(basket).steps;
    }

    private static Spacing spacing(Basket basket) {
        return basket.isSpread() ? SPREAD : AVERAGE;
    }

    /** Returns how many full steps there are until a time. */
    private double progress(double time) {
        return steps * (early * Math.sqrt(time / horizon) + (1 - early) * time / horizon);
    }

    private double timeAt(double progress) {
        double share = progress / steps;
        double root = 2 * share / (early + Math.sqrt(early * early + 4 * (1 - early) * share));
        return horizon * root * root;
    }

    /** Returns all the times, in years. */
    double[] times() {
        return times;
    }

    /** Returns the index of a fixing's time. */
    int indexOf(double fixing) {
        return Arrays.binarySearch(times, fixing);
    }

    /** Returns the indices of a leg's coarse times. Until it is first read, it need not stop for other legs' fixings. */
    int[] coarse(Basket.Leg leg) {
        int first = indexOf(leg.fixings()[0]);
        int last = indexOf(leg.horizon());
        IntStream.Builder kept = IntStream.builder().add(0);
        double reached = 0;
        for (int i = coarse.nextSetBit(1); i >= 0 && i <= last; i = coarse.nextSetBit(i + 1)) {
            if (i >= first || progress(times[coarse.nextSetBit(i + 1)]) - reached > 1) {
                kept.add(i);
                reached = progress(times[i]);
            }
        }
        return kept.build().toArray();
    }

    /** Returns some indices with one more in the middle of each step that has room for it. */
    static int[] halved(int[] indices) {
        IntStream.Builder halved = IntStream.builder().add(0);
        for (int n = 1; n < indices.length; n++) {
            if (indices[n] - indices[n - 1] > 1) {
                halved.add((indices[n - 1] + indices[n]) / 2);
            }
            halved.add(indices[n]);
        }
        return halved.build().toArray();
    }
}
