package io.volstream.bench;

import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.ToLongFunction;

/** Keeps a product calibrated through the API of 0.1.0 alone, so that it runs on any release's jars. Surfaces come to it as the JDK's types. */
public final class ReleasedDesk implements ToLongFunction<List<?>> {
    private final Calibrator calibrator = Calibrator.of(CalibrationSettings.defaults());
    private CalibrationState state = CalibrationState.empty();

    /** Returns a surface of single prices in the form that a desk takes. */
    static List<?> plain(PriceSurface surface) {
        return List.of(
                surface.asOf(),
                surface.futures().stream()
                        .map(tick -> List.of(tick.contract(), tick.price()))
                        .toList(),
                surface.chains().stream()
                        .map(chain -> List.of(
                                chain.contract(),
                                chain.expiry(),
                                chain.future(),
                                chain.rate(),
                                chain.quotes().stream()
                                        .map(quote -> List.of(
                                                quote.type().name(),
                                                quote.style().name(),
                                                quote.strike(),
                                                quote.price(),
                                                quote.tick(),
                                                quote.future(),
                                                Objects.requireNonNullElse(quote.time(), surface.asOf())))
                                        .toList()))
                        .toList());
    }

    /** Makes an update, and returns its nanoseconds. */
    @Override
    public long applyAsLong(List<?> plain) {
        PriceSurface surface = PriceSurface.of(
                "BENCH",
                (Instant) plain.get(0),
                rows(plain.get(1)).stream()
                        .map(row -> FuturePrice.of((String) row.get(0), (Double) row.get(1)))
                        .toList(),
                rows(plain.get(2)).stream().map(ReleasedDesk::chain).toList());
        long start = System.nanoTime();
        state = calibrator.update(state, surface).state();
        return System.nanoTime() - start;
    }

    private static List<List<?>> rows(Object list) {
        return ((List<?>) list).stream().<List<?>>map(row -> (List<?>) row).toList();
    }

    private static OptionChain chain(List<?> row) {
        return OptionChain.of(
                (String) row.get(0),
                (Instant) row.get(1),
                (Double) row.get(2),
                (Double) row.get(3),
                rows(row.get(4)).stream().map(ReleasedDesk::quote).toList());
    }

    private static OptionQuote quote(List<?> row) {
        return OptionQuote.ofPrice(
                        OptionType.valueOf((String) row.get(0)),
                        ExerciseStyle.valueOf((String) row.get(1)),
                        (Double) row.get(2),
                        (Double) row.get(3))
                .withTick((Double) row.get(4))
                .withFuture((Double) row.get(5))
                .withTime((Instant) row.get(6));
    }
}
