package io.volstream.model.fit.tuned;

import io.volstream.model.fit.gaussnewton.Linearisation;
import io.volstream.model.fit.planning.Plan;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import java.util.List;

/**
 * The part of a level's fit that seldom changes.
 *
 * @param plan the sheets, knots and weights
 * @param linearisations each sheet's last Gauss-Newton model; none once the level has retired
 */
record Basis(Plan plan, List<Linearisation> linearisations) implements Part {
    @Override
    public void write(Encoder out) {
        plan.write(out);
        out.small(linearisations.isEmpty() ? 0 : 1);
        linearisations.forEach(one -> one.write(out));
    }

    static Basis read(Decoder in) {
        Plan plan = Plan.read(in);
        if (in.version() > 2 && in.small() == 0) {
            return new Basis(plan, List.of());
        }
        return new Basis(
                plan,
                plan.sheets().stream()
                        .map(sheet -> Linearisation.read(sheet, in))
                        .toList());
    }
}
