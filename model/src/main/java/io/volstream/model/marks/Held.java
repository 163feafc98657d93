package io.volstream.model.marks;

import io.volstream.model.family.Mark;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.OptionType;
import java.time.Instant;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * One expiry's marks, and what it takes to publish them when the expiry has no quotes.
 *
 * @param contract its future
 * @param expiry its time
 * @param rate the rate by which its prices are discounted, or NaN
 * @param future its future's last known price, or NaN
 * @param anchor the future of the nearest quoted expiry, which it moves with while it has no price; or empty
 * @param anchorPrice that future's price then
 * @param marks in time order, each with the market's volatility when it was made
 */
record Held(
        String contract,
        Instant expiry,
        double rate,
        double future,
        String anchor,
        double anchorPrice,
        List<Mark> marks) {
    static Held of(String contract, Instant expiry) {
        return new Held(contract, expiry, Double.NaN, Double.NaN, "", Double.NaN, List.of());
    }

    Held withMarks(List<Mark> others) {
        return new Held(contract, expiry, rate, future, anchor, anchorPrice, List.copyOf(others));
    }

    Held withRate(double other) {
        return new Held(contract, expiry, other, future, anchor, anchorPrice, marks);
    }

    boolean isOf(String name, Instant time) {
        return contract.equals(name) && ExpiryTime.areSame(expiry, time);
    }

    void write(Encoder out) {
        out.text(contract)
                .instant(expiry)
                .number(rate)
                .number(future)
                .text(anchor)
                .number(anchorPrice);
        out.list(marks, mark -> {
            out.text(mark.type().name());
            DoubleStream.of(mark.strike(), mark.delta(), mark.moneyness(), mark.price(), mark.vol(), mark.marketVol())
                    .forEach(out::number);
            out.instant(mark.time()).text(mark.note()).text(mark.reason());
        });
    }

    static Held read(Decoder in) {
        Held held = new Held(in.text(), in.instant(), in.number(), in.number(), in.text(), in.number(), List.of());
        return held.withMarks(in.list(() -> {
            Mark mark = new Mark(
                    held.contract,
                    held.expiry,
                    OptionType.valueOf(in.text()),
                    in.number(),
                    in.number(),
                    in.number(),
                    in.number(),
                    in.number(),
                    in.number(),
                    in.instant(),
                    in.text(),
                    Mark.State.MET,
                    "");
            return Marking.refused(mark, in.text());
        }));
    }
}
