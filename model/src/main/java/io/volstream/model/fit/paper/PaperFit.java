package io.volstream.model.fit.paper;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The paper's fit of one level: its unknowns a and the moves of its futures. It has no error bars. */
final class PaperFit implements LevelFit, Part {
    private static final String NAME = "fit";

    private final int knots;
    private final double[] a;
    private final double[] moves;

    PaperFit(int knots, double[] a, double[] moves) {
        this.knots = knots;
        this.a = a;
        this.moves = moves;
    }

    @Override
    public Level publish(double spot, CleanSurface quotes, boolean withErrors) {
        List<Expiry> expiries = new ArrayList<>();
        for (int s = 0; s < moves.length; s++) {
            CleanSmile smile = quotes.smiles().get(s);
            double future = smile.future().value() + (smile.future().value() + quotes.shift()) * Math.expm1(moves[s]);
            expiries.add(smile.published(future, quotes, 0));
        }
        return Level.of(spot, quotes.asOf(), expiries, List.of(new VolatilityMesh(quotes, knots).sheet(a)));
    }

    @Override
    public Map<String, Part> parts() {
        return Map.of(NAME, this);
    }

    @Override
    public void write(Encoder out) {
        out.integer(knots).numbers(a).numbers(moves);
    }

    static PaperFit read(Function<String, Decoder> parts) {
        Decoder in = parts.apply(NAME);
        return new PaperFit(in.integer(), in.numbers(), in.numbers());
    }
}
