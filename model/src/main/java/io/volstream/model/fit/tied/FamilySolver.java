package io.volstream.model.fit.tied;

import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import io.volstream.model.fit.tuned.LevelSolver;
import io.volstream.model.fit.tuned.Tolerances;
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
    /** Ends a search that ties far stiffer than any sheet would let creep on for ever. */
    private static final int MOST_SWEEPS = 400;

    private final List<TiedLevel> levels;
    private final OptionalDouble weight;
    private final @Nullable LevelCoupling[] ties;

    /** Prepares to relax levels sorted by spot, tied by the given weight or else by their distance. */
    FamilySolver(List<TiedLevel> levels, OptionalDouble weight) {
        this.levels = levels;
        this.weight = weight;
        ties = new LevelCoupling[levels.size()];
    }

    /** Returns the penalties of a level's neighbours on its sheets. */
    private NeighbourPenalty[] penaltiesOn(int level) {
        NeighbourPenalty[] penalties =
                LevelSolver.noPenalties(levels.get(level).solver.plan());
        if (level > 0) {
            tieAbove(level - 1)
                    .addToUpper(penalties, levels.get(level - 1).solver.theta());
        }
        if (level + 1 < levels.size()) {
            tieAbove(level).addToLower(penalties, levels.get(level + 1).solver.theta());
        }
        return penalties;
    }

    private LevelCoupling tieAbove(int level) {
        LevelCoupling known = ties[level];
        if (known == null) {
            TiedLevel lower = levels.get(level);
            TiedLevel upper = levels.get(level + 1);
            known = new LevelCoupling(lower.level, lower.solver.plan(), upper.level, upper.solver.plan(), weight);
            ties[level] = known;
        }
        return known;
    }

    /** Brings all levels into balance after one has been solved, and returns the result. */
    FamilyFit finish(int current, Tolerances tolerances) {
        BitSet waiting = new BitSet();
        for (int level = 0; level < levels.size(); level++) {
            waiting.set(level, level != current && !levels.get(level).isSettledIn(neighbourhood(level)));
        }
        for (int sweep = 0; sweep < MOST_SWEEPS && !waiting.isEmpty(); sweep++) {
            // Outwards from the new quotes, so that one sweep carries their news all the way.
            for (int level = current + 1; level < levels.size(); level++) {
                visit(level, waiting, tolerances);
            }
            for (int level = current - 1; level >= 0; level--) {
                visit(level, waiting, tolerances);
            }
            visit(current, waiting, tolerances);
        }
        List<LevelFit> fits = new ArrayList<>();
        for (int level = 0; level < levels.size(); level++) {
            fits.add(levels.get(level).finish(neighbourhood(level)));
        }
        return levels.get(current).solver.result(fits, waiting.isEmpty());
    }

    private void visit(int level, BitSet waiting, Tolerances tolerances) {
        if (waiting.get(level)) {
            waiting.clear(level);
            if (levels.get(level).answer(penaltiesOn(level), tolerances)) {
                waiting.set(Math.max(0, level - 1), Math.min(levels.size(), level + 2));
            }
        }
    }

    /** Returns numbers that change whenever a level's ties do. */
    private double[] neighbourhood(int level) {
        return levels.subList(Math.max(0, level - 1), Math.min(levels.size(), level + 2)).stream()
                .flatMapToDouble(one -> DoubleStream.of((double) one.level.sequence(), one.level.spot()))
                .toArray();
    }
}
