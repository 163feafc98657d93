package io.volstream.model.fit;

import io.volstream.model.clean.CleanSurface;
import io.volstream.model.family.Level;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Part;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** What a method keeps of one level. Immutable. */
public interface LevelFit {
    /** Returns the level as consumers get it, with error bars if they are asked for and the method has them. */
    Level publish(double spot, CleanSurface quotes, boolean withErrors);

    /** Returns for each smile the price out of the money by strike, both over the shifted future. Not thread-safe. */
    List<DoubleUnaryOperator> prices(CleanSurface quotes);

    /** Returns what is needed of a fit that will be published but never started from again. */
    default LevelFit retired() {
        return this;
    }

    /** Returns the fit without what ties it to other levels. */
    default LevelFit alone() {
        return this;
    }

    /** Returns what is to be stored, by name. A part that equals the previous fit's is not written again. */
    Map<String, Part> parts();

    /** Makes a fit again from its parts. */
    interface Reader {
        /** Returns the fit, bit for bit, from a source of its parts by name. */
        LevelFit read(Function<String, Decoder> parts);
    }
}
