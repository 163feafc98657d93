package io.volstream.model.fit.tuned;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The tuned method's fit of one level. */
final class TunedFit implements LevelFit, Part {
    final Basis basis;
    final List<SheetFit> sheets;

    /** Tells the neighbours with which the sheets were last in balance. */
    final double[] neighbourhood;

    TunedFit(Basis basis, List<SheetFit> sheets, double[] neighbourhood) {
        this.basis = basis;
        this.sheets = sheets;
        this.neighbourhood = neighbourhood;
    }

    @Override
    public Level publish(double spot, CleanSurface quotes, boolean withErrors) {
        Expiry[] expiries = new Expiry[quotes.smiles().size()];
        List<Sheet> published = new ArrayList<>();
        for (int s = 0; s < sheets.size(); s++) {
            SheetMesh mesh = basis.plan().sheets().get(s).mesh();
            double[] theta = sheets.get(s).theta();
            double[][] sigma = mesh.sigma(theta);
            double[] futures = mesh.futures(theta, quotes);
            List<Slice> slices = new ArrayList<>();
            for (int e = 0; e < sigma.length; e++) {
                SlicePlan slice = mesh.slices().get(e);
                CleanSmile smile = quotes.smiles().get(slice.smile());
                double[] errors = new double[withErrors ? mesh.knots() : 0];
                for (int k = 0; k < errors.length; k++) {
                    errors[k] = basis.linearisations().get(s).error(e * mesh.width() + k)
                            * mesh.bounds().slope(sigma[e][k]);
                }
                slices.add(Slice.of(smile.tau(), slice.knots(), sigma[e], errors));
                expiries[slice.smile()] = smile.published(futures[e], quotes, s);
            }
            published.add(new Sheet(TimeInterpolation.STEP, slices));
        }
        return Level.of(spot, quotes.asOf(), List.of(expiries), published);
    }

    @Override
    public LevelFit retired() {
        return basis.linearisations().isEmpty()
                ? this
                : new TunedFit(
                        new Basis(basis.plan(), List.of()),
                        sheets.stream().map(SheetFit::retired).toList(),
                        neighbourhood);
    }

    @Override
    public Map<String, Part> parts() {
        return Map.of("basis", basis, "fit", this);
    }

    @Override
    public void write(Encoder out) {
        out.list(sheets, sheet -> sheet.write(out)).numbers(neighbourhood);
    }

    static TunedFit read(Function<String, Decoder> parts) {
        Decoder in = parts.apply("fit");
        return new TunedFit(Basis.read(parts.apply("basis")), in.list(() -> SheetFit.read(in)), in.numbers());
    }
}
