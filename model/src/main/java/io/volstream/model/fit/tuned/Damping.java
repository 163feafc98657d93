package io.volstream.model.fit.tuned;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.fit.planning.Plan;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import io.volstream.model.kernel.matrix.Interpolation;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The pull of a slice towards its last fit. Left free, the knots that no price holds would leap from tick to tick, which
 * no linear step can follow. It gives way where the quotes show that the slice has changed, and it is no evidence.
 */
final class Damping {
    /** The variance of log sigma that a step is allowed at a knot. Without it MCX's local volatility jumps by a third more. */
    private static final double STEP_VARIANCE = 0.005;

    /** A change of log volatility from one surface to the next beyond which the last fit is no help, even as a start. */
    private static final double JUMP = 0.15;

    /** A slice is the same one while its future, its expiry and the expiry before it are. */
    private record Period(
            String contract, Instant expiry, @Nullable Instant start) {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Fitted(SlicePlan plan, double[] theta, double volatility, double forward) {}

    private final CleanSurface quotes;
    private final Plan plan;
    private final Map<Period, Fitted> slices = new HashMap<>();

    Damping(CleanSurface quotes, TunedFit last) {
        this.quotes = quotes;
        plan = last.plan();
        for (int s = 0; s < plan.sheets().size(); s++) {
            SheetMesh mesh = plan.sheets().get(s).mesh();
            List<CleanSmile> smiles = mesh.smilesOf(quotes);
            for (int e = 0; e < smiles.size(); e++) {
                double[] theta =
                        Arrays.copyOfRange(last.theta().get(s), e * mesh.width(), e * mesh.width() + mesh.knots());
                slices.put(
                        period(smiles, e),
                        new Fitted(mesh.slices().get(e), theta, smiles.get(e).volatility(), forward(smiles, e)));
            }
        }
    }

    private static Period period(List<CleanSmile> smiles, int e) {
        return new Period(
                smiles.get(e).contract(),
                smiles.get(e).expiry(),
                e == 0 ? null : smiles.get(e - 1).expiry());
    }

    private static double forward(List<CleanSmile> smiles, int e) {
        return smiles.get(e).forwardVolatility(e == 0 ? null : smiles.get(e - 1));
    }

    /** Returns whether an expiry's volatility has jumped since the last fit. */
    boolean isJump(CleanSurface now) {
        Map<Period, Double> before = new HashMap<>();
        quotes.smiles()
                .forEach(smile -> before.put(new Period(smile.contract(), smile.expiry(), null), smile.volatility()));
        return now.smiles().stream()
                .anyMatch(smile -> Math.abs(Math.log(smile.volatility()
                                / before.getOrDefault(
                                        new Period(smile.contract(), smile.expiry(), null), smile.volatility())))
                        > JUMP);
    }

    /** Returns the pull on each sheet of a plan for some later quotes. After a plan's life the last fit says nothing. */
    NeighbourPenalty[] on(Plan next, CleanSurface now) {
        NeighbourPenalty[] penalties = LevelSolver.noPenalties(next);
        boolean recent = now.shift() == quotes.shift()
                && Duration.between(quotes.asOf(), now.asOf()).abs().compareTo(Plan.LONGEST_LIFE) < 0;
        // Each plan from nothing finds the wings anew, so that they cannot stay wrong for long.
        boolean withWings = next.asOf().equals(plan.asOf());
        for (int s = 0; recent && s < penalties.length; s++) {
            SheetMesh mesh = next.sheets().get(s).mesh();
            List<CleanSmile> smiles = mesh.smilesOf(now);
            for (int e = 0; e < smiles.size(); e++) {
                Fitted last = slices.get(period(smiles, e));
                if (last == null) {
                    continue;
                }
                double whole = Math.log(smiles.get(e).volatility() / last.volatility);
                // A period's own volatility is noisier than its expiry's, so only a large change of it counts.
                double own = Math.pow(2 * Math.log(forward(smiles, e) / last.forward), 2);
                double weight = 1 / (STEP_VARIANCE + whole * whole + own * own);
                SlicePlan slice = mesh.slices().get(e);
                for (int k = 0; k < mesh.knots(); k++) {
                    double y = slice.knots()[k];
                    if (withWings || (slice.isQuoted(k) && y >= last.plan.lowest() && y <= last.plan.highest())) {
                        penalties[s].add(
                                e * mesh.width() + k,
                                0,
                                weight,
                                Interpolation.linear(last.plan.knots(), last.theta, y));
                    }
                }
            }
        }
        return penalties;
    }
}
