package io.volstream.model.filter;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.TickSizes;
import io.volstream.model.family.SpotResponse;
import io.volstream.model.futures.FutureState;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.product.ProductModel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What the filter takes from one update to the next.
 *
 * @param model what it has learnt of the product
 * @param state the last surface
 */
public record Knowledge(ProductModel model, FilterState state) {
    /** That of a product that has had no quotes. */
    public static final Knowledge NONE = new Knowledge(ProductModel.START, FilterState.EMPTY);

    /** Returns a copy with another model. */
    public Knowledge withModel(ProductModel other) {
        return new Knowledge(other, state);
    }

    /** Returns a copy with another surface. */
    public Knowledge withState(FilterState other) {
        return new Knowledge(model, other);
    }

    /** Returns the response to the spot, with the lesson that is still accruing if that is already a whole one. */
    public SpotResponse response(TradingClock clock) {
        return ParameterLearning.latestResponse(this).response(clock.closes());
    }

    /** Reads the one entry in which versions 2 and 3 kept both. */
    public static Knowledge readEarlier(Decoder in) {
        Instant asOf = in.instant();
        double shift = in.number();
        TickSizes ticks = TickSizes.read(in);
        FilterState state = FilterState.read(asOf, shift, in);
        return new Knowledge(ProductModel.readEarlier(in, ticks), state);
    }

    /** Returns what a level's stored prices say, for a state that was stored with no filter. */
    public static Knowledge of(CleanSurface stored) {
        Map<String, FutureState> futures = new LinkedHashMap<>();
        List<SmileEstimate> smiles = new ArrayList<>();
        TimeStep step = TimeStep.of(
                stored.asOf(), TradingClock.ALWAYS_OPEN, stored.shift(), ProductModel.START, stored.relativeNoise());
        for (CleanSmile smile : stored.smiles()) {
            double future = smile.future().value();
            futures.put(
                    smile.contract(),
                    new FutureState(
                            smile.future().observed(),
                            stored.asOf().toEpochMilli(),
                            future,
                            0,
                            0,
                            false,
                            Long.MAX_VALUE));
            List<RestatedQuote> quotes = RestatedQuote.of(
                    smile,
                    one -> OptionQuote.ofPrice(
                            OptionType.CALL,
                            ExerciseStyle.EUROPEAN,
                            one.strike() * (future + stored.shift()) - stored.shift(),
                            Double.NaN),
                    future,
                    null,
                    step);
            smiles.add(SmileEstimate.of(smile, future, quotes));
        }
        return NONE.withState(new FilterState(stored.asOf(), stored.shift(), smiles, futures, Map.of()));
    }
}
