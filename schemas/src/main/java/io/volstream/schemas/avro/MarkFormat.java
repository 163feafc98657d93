package io.volstream.schemas.avro;

import io.volstream.model.family.Mark;
import io.volstream.model.market.OptionType;
import java.io.IOException;
import java.util.List;

/** The record Mark within Family.avsc. */
final class MarkFormat {
    private static final List<OptionType> TYPES = List.of(OptionType.CALL, OptionType.PUT);
    private static final List<Mark.State> STATES = List.of(Mark.State.MET, Mark.State.LEFT_BEHIND, Mark.State.REFUSED);

    private MarkFormat() {}

    static void write(Mark mark, Output out) throws IOException {
        out.avro.writeString(mark.contract());
        out.time(mark.expiry());
        out.avro.writeEnum(TYPES.indexOf(mark.type()));
        for (double number :
                new double[] {mark.strike(), mark.delta(), mark.moneyness(), mark.price(), mark.vol(), mark.marketVol()
                }) {
            out.optional(number);
        }
        out.time(mark.time());
        out.avro.writeString(mark.note());
        out.avro.writeEnum(STATES.indexOf(mark.state()));
        out.avro.writeString(mark.reason());
    }

    static Mark read(Input in) throws IOException {
        return new Mark(
                in.string(),
                in.time(),
                in.oneOf(TYPES),
                in.optional(),
                in.optional(),
                in.optional(),
                in.optional(),
                in.optional(),
                in.optional(),
                in.time(),
                in.string(),
                in.oneOf(STATES),
                in.string());
    }
}
