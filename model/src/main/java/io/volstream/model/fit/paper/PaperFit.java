package io.volstream.model.fit.paper;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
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

    /** These are the published sheet's own prices, which the paper's coarse grid misses by tens of basis points. */
    @Override
    public List<DoubleUnaryOperator> prices(CleanSurface quotes) {
        Level level = publish(0, quotes, false);
        VolatilitySurface surface = VolatilitySurface.of(level);
        return level.expiries().stream()
                .map(expiry -> prices(expiry, surface.smile(expiry.contract(), expiry.expiry())))
                .toList();
    }

    private static DoubleUnaryOperator prices(Expiry expiry, Smile smile) {
        return strike -> Black.otmPrice(
                Math.log(strike),
                smile.impliedVol(strike * (expiry.future() + expiry.shift()) - expiry.shift())
                        * Math.sqrt(expiry.tau()));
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
