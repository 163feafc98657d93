package io.volstream.model.product;

import io.volstream.model.calendar.Weekends;
import io.volstream.model.clean.TickSizes;
import io.volstream.model.curve.CurveHistory;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.shape.ShapePrior;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that is learnt of one product. The filter, the fit and the published curve read it, and only a reset forgets it.
 *
 * @param weekends whether it trades then
 * @param ticks its price steps
 * @param noise how its quotes scatter within those steps and their spreads
 * @param response how its volatility answers its futures
 * @param moves how it moves beyond that
 * @param shapes what its smiles look like
 * @param curve how its futures move together. It changes once a day, and so is stored as an entry of its own
 */
public record ProductModel(
        Weekends weekends,
        TickSizes ticks,
        QuoteNoise noise,
        ResponseEstimate response,
        ProcessNoise moves,
        ShapePrior shapes,
        CurveHistory curve)
        implements Part {

    /** The model of a product that has had no quotes. */
    public static final ProductModel START = new ProductModel(
            Weekends.UNSEEN,
            TickSizes.UNKNOWN,
            QuoteNoise.START,
            ResponseEstimate.START,
            ProcessNoise.START,
            ShapePrior.START,
            CurveHistory.empty());

    /** Returns a copy with other weekends. */
    public ProductModel withWeekends(Weekends value) {
        return new ProductModel(value, ticks, noise, response, moves, shapes, curve);
    }

    /** Returns a copy with other price steps and noise. */
    public ProductModel withQuotes(TickSizes newTicks, QuoteNoise newNoise) {
        return new ProductModel(weekends, newTicks, newNoise, response, moves, shapes, curve);
    }

    /** Returns a copy with another response and other moves. */
    public ProductModel withDynamics(ResponseEstimate newResponse, ProcessNoise newMoves) {
        return new ProductModel(weekends, ticks, noise, newResponse, newMoves, shapes, curve);
    }

    /** Returns a copy with other shapes. */
    public ProductModel withShapes(ShapePrior value) {
        return new ProductModel(weekends, ticks, noise, response, moves, value, curve);
    }

    /** Returns a copy with another curve. */
    public ProductModel withCurve(CurveHistory value) {
        return new ProductModel(weekends, ticks, noise, response, moves, shapes, value);
    }

    /** Writes all but the curve. */
    @Override
    public void write(Encoder out) {
        out.text(weekends.name());
        ticks.write(out);
        noise.write(out);
        response.write(out);
        moves.write(out);
        shapes.write(out);
    }

    /** Reads what {@link #write} wrote. */
    public static ProductModel read(Decoder in) {
        return new ProductModel(
                Weekends.valueOf(in.text()),
                TickSizes.read(in),
                QuoteNoise.read(in),
                ResponseEstimate.read(in),
                ProcessNoise.read(in),
                ShapePrior.read(in),
                CurveHistory.empty());
    }

    /** Reads what versions 2 and 3 kept at the end of the filter's state, where all the rates shared two arrays. */
    public static ProductModel readEarlier(Decoder in, TickSizes ticks) {
        Weekends weekends = Weekends.valueOf(in.text());
        in.small();
        ResponseEstimate response = ResponseEstimate.read(in);
        double[] values = in.numbers();
        double[] weights = in.numbers();
        List<LearntRate> rates = IntStream.range(0, values.length)
                .mapToObj(i -> new LearntRate(values[i], weights[i]))
                .toList();
        int quotes = rates.size() - 2;
        return new ProductModel(
                weekends,
                ticks,
                new QuoteNoise(rates.get(quotes), rates.get(quotes + 1)),
                response,
                new ProcessNoise(rates.subList(0, quotes)),
                ShapePrior.START,
                CurveHistory.empty());
    }
}
