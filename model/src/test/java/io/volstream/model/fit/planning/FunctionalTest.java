package io.volstream.model.fit.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.clean.AmericanConversion;
import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.Observation;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.fit.gaussnewton.GaussNewton;
import io.volstream.model.fit.gaussnewton.Linearisation;
import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.fit.tikhonov.Functional;
import io.volstream.model.fit.tikhonov.FuturePrior;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import io.volstream.model.fit.tikhonov.SheetPlan;
import io.volstream.model.fit.tikhonov.TikhonovPenalty;
import io.volstream.model.kernel.matrix.BlockBand;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.SimulatedQuotes;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FunctionalTest {
    private static final PriceSurface QUOTES =
            SimulatedQuotes.settled(SimulatedQuotes.exact(SimulatedQuotes::skewed, 20, 0.1, 0.3, 0.6));

    private final CleanSurface surface = new SurfaceCleaner(0, OptionalDouble.of(0.01), AmericanConversion::standard)
            .clean(QUOTES)
            .surface();
    private final Planner.Planned planned = Planner.plan(surface, null, Tunings.LEARNT);
    private final SheetPlan plan = planned.plan().sheets().get(0);
    private final Functional functional = new Functional(plan, plan.mesh().smilesOf(surface));
    private final NeighbourPenalty none = new NeighbourPenalty(plan.mesh().unknowns());

    private static double[] bumped(double[] theta, int unknown, double by) {
        double[] bumped = theta.clone();
        bumped[unknown] += by;
        return bumped;
    }

    private double[] gradient(double[] theta) {
        functional.evaluate(theta);
        functional.expectNoChange();
        return functional.gradient();
    }

    @Test
    void theGradientAgreesWithFiniteDifferencesFarFromTheMinimum() {
        assertThat(surface.smiles().get(0).observations()).anyMatch(one -> one.kind() == Observation.Kind.BOUND);
        double[] theta = planned.theta().get(0).clone();
        Random random = new Random(1);
        Arrays.setAll(
                theta,
                i -> theta[i]
                        + (i % (SlicePlan.USUAL_KNOTS + 1) == SlicePlan.USUAL_KNOTS ? 0.003 : 0.3)
                                * random.nextDouble());
        double[] gradient = gradient(theta);
        for (int i = 0; i < theta.length; i++) {
            double expected =
                    (functional.evaluate(bumped(theta, i, 1e-6)) - functional.evaluate(bumped(theta, i, -1e-6))) / 2e-6;
            assertThat(gradient[i]).isCloseTo(expected, within(1e-4 + 1e-6 * Math.abs(expected)));
        }
    }

    @Test
    void theErrorsAreThoseOfADenseHessianFromFiniteDifferences() {
        double[] theta = planned.theta().get(0);
        gradient(theta);
        Linearisation model = Linearisation.of(functional, theta, none, 0);
        double[] weights = functional.misfits().stream()
                .flatMapToDouble(misfit -> Arrays.stream(misfit.weights()))
                .toArray();
        RealMatrix jacobian = MatrixUtils.createRealMatrix(weights.length, theta.length);
        for (int i = 0; i < theta.length; i++) {
            double[] slopes = Vectors.plus(prices(bumped(theta, i, 1e-6)), -1, prices(bumped(theta, i, -1e-6)));
            Arrays.setAll(slopes, row -> weights[row] * slopes[row] / 2e-6);
            jacobian.setColumn(i, slopes);
        }
        RealMatrix hessian = jacobian.transposeMultiply(jacobian);
        BlockBand penalty = plan.penalty()
                .hessian(
                        TikhonovPenalty.forErrors(plan.weights()),
                        plan.penalty().shares(plan.weights(), theta));
        new FuturePrior(plan.mesh().slices(), FuturePrior.precisions(functional.smiles())).addTo(penalty);
        for (int i = 0; i < theta.length; i++) {
            for (int j = 0; j < theta.length; j++) {
                hessian.addToEntry(
                        i,
                        j,
                        Math.abs(i / (SlicePlan.USUAL_KNOTS + 1) - j / (SlicePlan.USUAL_KNOTS + 1)) <= 1
                                ? penalty.get(i, j)
                                : 0);
            }
        }
        RealMatrix covariance = new LUDecomposition(hessian).getSolver().getInverse();
        for (int i = 0; i < theta.length; i++) {
            assertThat(model.errors(false)[i]).isCloseTo(Math.sqrt(covariance.getEntry(i, i)), withinPercentage(2));
        }
    }

    private double[] prices(double[] theta) {
        functional.evaluate(theta);
        functional.expectNoChange();
        return IntStream.range(0, functional.smiles().size())
                .boxed()
                .flatMapToDouble(slice -> Arrays.stream(functional.prices(slice)))
                .toArray();
    }

    @Test
    void theMinimumDoesNotDependOnWhereTheJacobianWasTaken() {
        double[] elsewhere =
                Arrays.stream(planned.theta().get(0)).map(theta -> 1.05 * theta).toArray();
        gradient(elsewhere);
        Linearisation old = Linearisation.of(functional, elsewhere, none, 0);

        double[] reused = GaussNewton.minimise(functional, none, planned.theta().get(0), old, 1e-9)
                .theta();
        double[] fresh =
                GaussNewton.minimise(functional, none, elsewhere, null, 1e-9).theta();

        assertThat(reused).containsExactly(fresh, within(1e-3));
        double[] gradient = gradient(reused);
        assertThat(Vectors.dot(gradient, old.solve(gradient))).isLessThan(1e-6);
    }

    @ParameterizedTest
    @ValueSource(ints = {400, 2000})
    void finerGridsGiveTheSameLocalVolatility(int nodes) {
        double[][] coarse = sigmaOnGridOf(200);
        double[][] fine = sigmaOnGridOf(nodes);
        for (int e = 0; e < coarse.length; e++) {
            assertThat(fine[e]).containsExactly(coarse[e], within(0.002));
        }
    }

    private double[][] sigmaOnGridOf(int nodes) {
        SheetMesh mesh = new SheetMesh(
                plan.mesh().slices(),
                plan.mesh().bounds(),
                plan.mesh().gridStep() * plan.mesh().grid().size() / nodes);
        assertThat(mesh.grid().size()).isCloseTo(nodes, withinPercentage(5));
        SheetPlan finer = new SheetPlan(mesh, plan.weights(), plan.noise());
        List<CleanSmile> smiles = mesh.smilesOf(surface);
        return mesh.sigma(
                GaussNewton.minimise(new Functional(finer, smiles), none, Planner.coldStart(finer, smiles), null, 1e-6)
                        .theta());
    }
}
