package io.volstream.model.fit.planning;

import io.volstream.model.fit.mesh.SigmaBounds;
import java.util.OptionalDouble;

/** What the planner's tests plan under. */
final class Tunings {
    static final OptionalDouble AUTO = OptionalDouble.empty();

    /** Noise and weights are learnt, about a prior of 30%. */
    static final Tuning LEARNT =
            new Tuning(AUTO, new SigmaBounds(0.005, 20), quotes -> (start, smile, y) -> 0.3, false, AUTO, AUTO, AUTO);

    private Tunings() {}
}
