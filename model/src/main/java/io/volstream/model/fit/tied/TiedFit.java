package io.volstream.model.fit.tied;

import io.volstream.model.clean.CleanSurface;
import io.volstream.model.family.Level;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.tuned.TunedFit;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** The fit of a level that is in balance with its neighbours. */
public final class TiedFit implements LevelFit, Part {
    final TunedFit own;
    final List<SheetBalance> sheets;

    /** Tells the neighbours with which the sheets were last in balance. */
    final double[] neighbourhood;

    TiedFit(TunedFit own, List<SheetBalance> sheets, double[] neighbourhood) {
        this.own = own;
        this.sheets = sheets;
        this.neighbourhood = neighbourhood;
    }

    @Override
    public Level publish(double spot, CleanSurface quotes, boolean withErrors) {
        return own.publish(spot, quotes, withErrors, true);
    }

    @Override
    public List<DoubleUnaryOperator> prices(CleanSurface quotes) {
        return own.prices(quotes);
    }

    @Override
    public LevelFit retired() {
        return own.retired();
    }

    @Override
    public LevelFit alone() {
        return own;
    }

    @Override
    public Map<String, Part> parts() {
        Map<String, Part> parts = new HashMap<>(own.parts());
        parts.put("fit", this);
        return parts;
    }

    @Override
    public void write(Encoder out) {
        out.list(own.theta(), out::numbers).small(1);
        out.list(sheets, sheet -> sheet.write(out)).numbers(neighbourhood);
    }

    /** Reads a fit of the tuned method, tied or not. Before version 4 each had the fields of a tied one. */
    public static LevelFit read(Function<String, Decoder> parts) {
        Decoder in = parts.apply("fit");
        if (in.version() > 3) {
            List<double[]> theta = in.list(in::numbers);
            if (in.small() == 0) {
                return TunedFit.read(theta, parts.apply("basis"));
            }
        }
        List<SheetBalance> sheets = in.list(() -> SheetBalance.read(in));
        double[] neighbourhood = in.numbers();
        TunedFit own = TunedFit.read(sheets.stream().map(SheetBalance::theta).toList(), parts.apply("basis"));
        return neighbourhood.length == 0 ? own : new TiedFit(own, sheets, neighbourhood);
    }
}
