package io.volstream.model.product;

import io.volstream.model.family.SpotResponse;
import io.volstream.model.kernel.matrix.NormalEquations;
import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.response.MarketMove;
import java.util.Arrays;

/** A product's {@link SpotResponse}, by recursive least squares on its own changes. Immutable. */
public final class ResponseEstimate {
    /** The place of the weight that slides a smile with its future. */
    private static final int MONEYNESS = 1;

    /** The place of the weight that moves its level. */
    private static final int LEVEL = 2;

    /** How far each weight may be from where it starts: about the spread of those that real markets have shown. */
    private static final double[] DOUBT = {0.5, 0.5, 0.016, 0.028, 0.04, 0.03, 0.0075};

    private static final SmallMatrix RIDGE = SmallMatrix.diagonal(
            Arrays.stream(DOUBT).map(doubt -> 1 / (doubt * doubt)).toArray());

    /** The share of the variance that runs on trading days at the start. News also comes while a market is closed. */
    private static final double ON_TRADING_DAYS = 0.7;

    /** The days of news after which a lesson counts half. */
    private static final double HALF_LIFE = 60;

    static final ResponseEstimate START =
            new ResponseEstimate(SmallMatrix.diagonal(new double[MarketMove.TERMS]), new double[MarketMove.TERMS], 0);

    private final SmallMatrix squares;
    private final double[] products;
    private final double[] weights;

    /** The share of the lessons that were drawn within a day. */
    private final double intraday;

    /** A smile starts held by strike on trading days, as settlements are, or by moneyness, as quotes within a day are. */
    private ResponseEstimate(SmallMatrix squares, double[] products, double intraday) {
        this.squares = squares;
        this.products = products;
        this.intraday = intraday;
        double[] first = new double[MarketMove.TERMS];
        first[0] = ON_TRADING_DAYS;
        first[MONEYNESS] = intraday;
        SmallMatrix precision = squares.plus(1, RIDGE);
        weights = precision.solve(Vectors.plus(products, 1, RIDGE.times(first)));
    }

    /** Returns the response. Where the market is not known to close, no variance runs on trading days. */
    public SpotResponse response(boolean closes) {
        return new SpotResponse(
                closes ? weights[0] : 0, weights[1], weights[2], weights[3], weights[4], weights[5], weights[6]);
    }

    /** Returns the estimate after some days of news, given the regression of what it missed on its terms. */
    public ResponseEstimate after(double days, NormalEquations missed, double weight) {
        double forgotten = 1 - Math.pow(0.5, Math.min(days, 1) / HALF_LIFE);
        SmallMatrix more = missed.matrix();
        return new ResponseEstimate(
                squares.plus(-forgotten, squares).plus(weight, more),
                Vectors.plus(
                        Vectors.plus(products, -forgotten, products),
                        weight,
                        Vectors.plus(missed.right(), 1, more.times(weights))),
                intraday
                        + (squares.get(0, 0) + squares.get(LEVEL, LEVEL) == 0 ? 1 : 0.1)
                                * ((days < 0.25 ? 1 : 0) - intraday));
    }

    void write(Encoder out) {
        out.numbers(squares.rows()).numbers(products).number(intraday);
    }

    static ResponseEstimate read(Decoder in) {
        return new ResponseEstimate(SmallMatrix.ofRows(in.numbers()), in.numbers(), in.number());
    }
}
