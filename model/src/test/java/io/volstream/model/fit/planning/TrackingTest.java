package io.volstream.model.fit.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.clean.AmericanConversion;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.fit.gaussnewton.GaussNewton;
import io.volstream.model.fit.gaussnewton.Solution;
import io.volstream.model.fit.tikhonov.Functional;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import io.volstream.model.fit.tikhonov.SheetPlan;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.SimulatedQuotes;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One linear step on an old Jacobian, against the equation solved where it ends. */
class TrackingTest {
    private static final PriceSurface QUOTES = SimulatedQuotes.exact(SimulatedQuotes::skewed, 60, 0.1, 0.3, 0.6);

    private SheetPlan plan;
    private NeighbourPenalty none;
    private Functional functional;

    private static CleanSurface clean(PriceSurface quotes, double futureNoise) {
        return new SurfaceCleaner(0, OptionalDouble.of(futureNoise), AmericanConversion::standard)
                .clean(SimulatedQuotes.settled(quotes))
                .surface();
    }

    private Solution track(CleanSurface before, CleanSurface after) {
        Planner.Planned planned = Planner.plan(before, null, Tunings.LEARNT);
        plan = planned.plan().sheets().get(0);
        none = new NeighbourPenalty(plan.mesh().unknowns());
        Solution old = GaussNewton.minimise(
                new Functional(plan, plan.mesh().smilesOf(before)),
                none,
                planned.theta().get(0),
                null,
                1e-6);
        functional = new Functional(plan, plan.mesh().smilesOf(after));
        return GaussNewton.track(functional, none, old.theta(), old.linearisation(), false, 1e-6);
    }

    @Test
    void strikesBetweenTheJacobiansRowsAreForetoldWithoutNewOnes() {
        PriceSurface everyOther = QUOTES.withChains(QUOTES.chains().stream()
                .map(chain -> chain.withQuotes(IntStream.rangeClosed(0, 12)
                        .mapToObj(i -> chain.quotes().get(2 * i))
                        .toList()))
                .toList());

        Solution step = track(clean(everyOther, 0), clean(SimulatedQuotes.repriced(QUOTES, price -> 1.01 * price), 0));
        List<double[]> foretold = IntStream.range(0, 3)
                .mapToObj(e -> functional.prices(e).clone())
                .toList();
        functional.evaluate(step.theta());
        functional.expectNoChange();

        assertThat(step.iterations()).isEqualTo(1);
        // The dearest prices have moved by 4.4 cents, and a straight line between rows misses under a tenth of that.
        for (int e = 0; e < 3; e++) {
            assertThat(foretold.get(e)).containsExactly(functional.prices(e), within(0.0044 / 60));
        }
    }

    @Test
    void futuresThatHaveBecomeSureAreNotOvershot() {
        PriceSurface misled = QUOTES.withChains(
                QUOTES.chains().stream().map(chain -> chain.withFuture(60.06)).toList());

        Solution step = track(clean(misled, 0.01), clean(misled, 2e-4));
        double[] exact =
                GaussNewton.minimise(functional, none, step.theta(), null, 1e-6).theta();

        for (int psi = plan.mesh().knots();
                psi < exact.length;
                psi += plan.mesh().width()) {
            assertThat(step.theta()[psi]).isCloseTo(exact[psi], within(2e-4 / 2));
        }
    }
}
