package io.volstream.model.fit.tuned;

import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises the whole family's functional, one level at a time while the others stand still.
 *
 * <p>Across levels the normal equations are block tridiagonal, and this is Gauss-Seidel on them. A level is visited
 * only when a neighbour has moved, so the work dies out with the distance from the new quotes.
 */
final class FamilySolver {
    private static final int MOST_SWEEPS = 400;

    private final List<LevelSolver> solvers;
    private final OptionalDouble weight;
    private final @Nullable LevelCoupling[] ties;

    /** Prepares to relax solvers sorted by spot, tied by the given weight or else by their distance. */
    FamilySolver(List<LevelSolver> solvers, OptionalDouble weight) {
        this.solvers = solvers;
        this.weight = weight;
        ties = new LevelCoupling[solvers.size()];
    }

    /** Returns the penalties of a level's neighbours on its sheets. */
    NeighbourPenalty[] penaltiesOn(int level) {
        NeighbourPenalty[] penalties = solvers.get(level).noPenalties();
        if (level > 0) {
            tieAbove(level - 1).addToUpper(penalties, solvers.get(level - 1).sheets);
        }
        if (level + 1 < solvers.size()) {
            tieAbove(level).addToLower(penalties, solvers.get(level + 1).sheets);
        }
        return penalties;
    }

    private LevelCoupling tieAbove(int level) {
        LevelCoupling known = ties[level];
        if (known == null) {
            LevelSolver lower = solvers.get(level);
            LevelSolver upper = solvers.get(level + 1);
            known = new LevelCoupling(lower.level, lower.plan, upper.level, upper.plan, weight, false);
            ties[level] = known;
        }
        return known;
    }

    /** Brings all levels into balance after one has been solved, and returns the result. */
    FamilyFit finish(int current, Tolerances tolerances) {
        BitSet waiting = new BitSet();
        for (int level = 0; level < solvers.size(); level++) {
            waiting.set(level, level != current && !solvers.get(level).isSettledIn(neighbourhood(level)));
        }
        for (int sweep = 0; sweep < MOST_SWEEPS && !waiting.isEmpty(); sweep++) {
            // Outwards from the new quotes, so that one sweep carries their news all the way.
            for (int level = current + 1; level < solvers.size(); level++) {
                visit(level, waiting, tolerances);
            }
            for (int level = current - 1; level >= 0; level--) {
                visit(level, waiting, tolerances);
            }
            visit(current, waiting, tolerances);
        }
        List<LevelFit> fits = new ArrayList<>();
        for (int level = 0; level < solvers.size(); level++) {
            fits.add(solvers.get(level).fit(neighbourhood(level)));
            solvers.get(level).forgetTangents();
        }
        return solvers.get(current).result(fits, waiting.isEmpty());
    }

    private void visit(int level, BitSet waiting, Tolerances tolerances) {
        if (waiting.get(level)) {
            waiting.clear(level);
            if (solvers.get(level).answer(penaltiesOn(level), tolerances)) {
                waiting.set(Math.max(0, level - 1), Math.min(solvers.size(), level + 2));
            }
        }
    }

    /** Returns numbers that change whenever a level's ties do. */
    private double[] neighbourhood(int level) {
        return solvers.subList(Math.max(0, level - 1), Math.min(solvers.size(), level + 2)).stream()
                .flatMapToDouble(solver -> DoubleStream.of((double) solver.level.sequence(), solver.level.spot()))
                .toArray();
    }
}
