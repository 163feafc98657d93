package io.volstream.model.fit.tuned;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.SpotLevel;
import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.fit.planning.Plan;
import io.volstream.model.kernel.pde.DupireSolver;
import io.volstream.model.kernel.pde.Solved;
import io.volstream.model.kernel.pde.StrikeGrid;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The tuned method's fit of one level. */
public final class TunedFit implements LevelFit, Part {
    final Basis basis;
    private final List<double[]> theta;
    private volatile @Nullable List<Solved> solved;

    TunedFit(Basis basis, List<double[]> theta) {
        this.basis = basis;
        this.theta = theta;
    }

    /** Returns the fit of a level that the tuned method has fitted, alone or tied to others. */
    public static TunedFit of(SpotLevel level) {
        return (TunedFit) Objects.requireNonNull(level.fit()).alone();
    }

    /** Returns the sheets, knots and weights. */
    public Plan plan() {
        return basis.plan();
    }

    /** Returns each sheet's unknowns. */
    public List<double[]> theta() {
        return theta;
    }

    @Override
    public Level publish(double spot, CleanSurface quotes, boolean withErrors) {
        return publish(spot, quotes, withErrors, false);
    }

    /** Returns the level, with error bars in which the ties count if they are to other levels' quotes. */
    public Level publish(double spot, CleanSurface quotes, boolean withErrors, boolean tied) {
        Expiry[] expiries = new Expiry[quotes.smiles().size()];
        List<Sheet> published = new ArrayList<>();
        for (int s = 0; s < theta.size(); s++) {
            SheetMesh mesh = basis.plan().sheets().get(s).mesh();
            double[][] sigma = withErrors ? solved(quotes).get(s).sigma() : mesh.sigma(theta.get(s));
            double[] futures = mesh.futures(theta.get(s), quotes);
            double[] ofTheta = withErrors ? basis.linearisations().get(s).errors(tied) : new double[0];
            List<Slice> slices = new ArrayList<>();
            for (int e = 0; e < sigma.length; e++) {
                SlicePlan slice = mesh.slices().get(e);
                CleanSmile smile = quotes.smiles().get(slice.smile());
                double[] errors = new double[withErrors ? mesh.knots() : 0];
                for (int k = 0; k < errors.length; k++) {
                    errors[k] = ofTheta[e * mesh.width() + k] * mesh.bounds().slope(sigma[e][k]);
                }
                slices.add(Slice.of(smile.tau(), slice.knots(), sigma[e], errors));
                expiries[slice.smile()] = smile.published(futures[e], quotes, s);
            }
            published.add(new Sheet(TimeInterpolation.STEP, slices));
        }
        return Level.of(spot, quotes.asOf(), List.of(expiries), published);
    }

    /** Takes what {@link #solved} would return, and returns this fit. */
    TunedFit solvedAs(List<Solved> known) {
        solved = known;
        return this;
    }

    /** Returns each sheet's solve for the quotes that it was fitted to. It is a pure function of the fit, and so never stored. */
    List<Solved> solved(CleanSurface quotes) {
        List<Solved> known = solved;
        if (known == null) {
            known = IntStream.range(0, theta.size())
                    .mapToObj(s -> {
                        SheetMesh mesh = plan().sheets().get(s).mesh();
                        DupireSolver solver = mesh.solver();
                        solver.solve(
                                mesh.smilesOf(quotes).stream()
                                        .mapToDouble(CleanSmile::tau)
                                        .toArray(),
                                mesh.sigma(theta.get(s)));
                        return solver.result();
                    })
                    .toList();
            solved = known;
        }
        return known;
    }

    @Override
    public List<DoubleUnaryOperator> prices(CleanSurface quotes) {
        DoubleUnaryOperator[] prices = new DoubleUnaryOperator[quotes.smiles().size()];
        for (int s = 0; s < theta.size(); s++) {
            SheetMesh mesh = basis.plan().sheets().get(s).mesh();

            StrikeGrid.Stencil stencil = mesh.grid().stencil();
            for (int e = 0; e < mesh.slices().size(); e++) {
                double[] timeValue = basis.linearisations()
                        .get(s)
                        .gridErrors()
                        .corrected(e, solved(quotes).get(s).timeValues()[e]);
                prices[mesh.slices().get(e).smile()] = strike -> {
                    stencil.moveTo(strike);
                    return stencil.price(timeValue, strike < 1 ? -1 : 1);
                };
            }
        }
        return List.of(prices);
    }

    @Override
    public LevelFit retired() {
        return basis.linearisations().isEmpty() ? this : new TunedFit(new Basis(basis.plan(), List.of()), theta);
    }

    @Override
    public Map<String, Part> parts() {
        return Map.of("basis", basis, "fit", this);
    }

    /** Writes the unknowns, and that no ties follow them. */
    @Override
    public void write(Encoder out) {
        out.list(theta, out::numbers).small(0);
    }

    /** Returns the fit with some unknowns under a stored basis. */
    public static TunedFit read(List<double[]> theta, Decoder basis) {
        return new TunedFit(Basis.read(basis), theta);
    }
}
