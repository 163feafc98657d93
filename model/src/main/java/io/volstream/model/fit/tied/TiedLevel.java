package io.volstream.model.fit.tied;

import io.volstream.model.fit.SpotLevel;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import io.volstream.model.fit.tuned.LevelSolver;
import io.volstream.model.fit.tuned.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One level while it answers its neighbours. Not thread-safe. */
final class TiedLevel {
    /** A sheet of fewer prices is balanced as if it had these: its ties are stiff, and would take many sweeps. */
    private static final int FEW_PRICES = 500;

    /** The move that a sheet may leave unmade, over the last step of an exact solve. */
    private static final double BALANCE = 0.5;

    /** How far it may go by its stored curvature before it is solved exactly again, in the same measure. */
    private static final double TRUST = 15;

    final SpotLevel level;
    final LevelSolver solver;
    private final List<SheetBalance> sheets;

    /** By sheet, the last neighbours' penalty that left it where it was. */
    private final @Nullable NeighbourPenalty[] balanced;

    private @Nullable TiedFit unchanged;

    private TiedLevel(SpotLevel level, LevelSolver solver, List<SheetBalance> sheets, @Nullable TiedFit unchanged) {
        this.level = level;
        this.solver = solver;
        this.sheets = new ArrayList<>(sheets);
        this.unchanged = unchanged;
        balanced = new NeighbourPenalty[sheets.size()];
    }

    /** Takes up a level whose quotes are those of its fit. */
    static TiedLevel of(SpotLevel level, TiedFit fit) {
        return new TiedLevel(level, LevelSolver.of(level, fit.own), fit.sheets, fit);
    }

    /** Takes up a level that has just been solved under some penalties. */
    static TiedLevel solved(SpotLevel level, LevelSolver solver, NeighbourPenalty[] penalties) {
        List<SheetBalance> sheets = IntStream.range(0, penalties.length)
                .mapToObj(s -> SheetBalance.atMinimum(solver.theta().get(s), penalties[s]))
                .toList();
        return new TiedLevel(level, solver, sheets, null);
    }

    /** Lets every sheet answer its neighbours' penalty, and returns whether any has moved. */
    boolean answer(NeighbourPenalty[] penalties, Tolerances tolerances) {
        boolean moved = false;
        for (int s = 0; s < penalties.length; s++) {
            if (penalties[s].hasTargetOf(balanced[s])) {
                continue;
            }
            double step = tolerances.step() * Math.max(FEW_PRICES, solver.size(s));
            SheetBalance next = sheets.get(s).answer(penalties[s], solver.linearisation(s), BALANCE * step);
            balanced[s] = penalties[s];
            if (next.theta() != sheets.get(s).theta()) {
                moved = true;
                balanced[s] = null;
                unchanged = null;
                solver.theta().set(s, next.theta());
                if (next.distance() > TRUST * step) {
                    solver.solve(s, penalties[s], tolerances);
                    next = SheetBalance.atMinimum(solver.theta().get(s), penalties[s]);
                }
                sheets.set(s, next);
            }
        }
        return moved;
    }

    /** Returns whether the level has not moved, and was last in balance with these neighbours. */
    boolean isSettledIn(double[] neighbourhood) {
        return unchanged != null && Arrays.equals(unchanged.neighbourhood, neighbourhood);
    }

    /** Returns the fit, and frees the tangents, which only a level that is tracked has use for. */
    TiedFit finish(double[] neighbourhood) {
        IntStream.range(0, sheets.size()).forEach(s -> solver.linearisation(s).forgetTangents());
        return unchanged != null && isSettledIn(neighbourhood)
                ? unchanged
                : new TiedFit(solver.fit(), List.copyOf(sheets), neighbourhood);
    }
}
