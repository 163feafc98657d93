package io.volstream.model.pricing;

import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.sheet.LocalVolatility;
import io.volstream.model.pricing.sheet.SheetGradient;
import io.volstream.model.pricing.sheet.SheetTransforms;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** The changes of a family's sheets that the model's own Greeks are for, and what gradients make of them. */
final class SheetBumps {
    /** The step along the family, as a share of the spot. */
    private static final double FAMILY_BUMP = 0.01;

    /** That of sigma and of y: far under any volatility or any detail of a sheet, and far above rounding. */
    private static final double SMALL = 1e-7;

    /**
     * What one future's volatility does to a value.
     *
     * @param bySigma the derivative by an amount that is added to sigma everywhere
     * @param byPlace what holding sigma at each price adds to the derivative by the future
     * @param alongFamily the change from the volatility at a lower spot to that at a higher
     * @param familyMove the move of the future between those
     */
    record Changes(double bySigma, double byPlace, double alongFamily, double familyMove) {}

    private final VolatilitySurface higher;
    private final VolatilitySurface lower;
    private final IdentityHashMap<Sheet, List<LocalVolatility>> bumped = new IdentityHashMap<>();
    private final IdentityHashMap<Sheet, LocalVolatility> moved = new IdentityHashMap<>();

    SheetBumps(Family family, VolatilitySurface surface) {
        higher = alongFamily(family, surface, 1);
        lower = alongFamily(family, surface, -1);
    }

    private static VolatilitySurface alongFamily(Family family, VolatilitySurface surface, int direction) {
        Level level = surface.level();
        if (family.levels().size() == 1 && level.response() == null) {
            return surface;
        }
        double least = level.expiries().stream()
                .mapToDouble(expiry -> expiry.future() + expiry.shift())
                .min()
                .orElseThrow();
        double size = Math.max(
                Math.abs(level.spot()), level.spot() + level.expiries().get(0).shift());
        return VolatilitySurface.atSpot(family, level.spot() + direction * Math.min(FAMILY_BUMP * size, least / 2));
    }

    Changes changes(Underlying future, List<SheetGradient> gradients) {
        Underlying up = higher.counterpart(future);
        Underlying down = lower.counterpart(future);
        List<LocalVolatility> others = new ArrayList<>(bumped.computeIfAbsent(
                future.sheet(),
                sheet -> List.of(
                        LocalVolatility.of(SheetTransforms.raised(sheet, SMALL)),
                        LocalVolatility.of(SheetTransforms.translated(sheet, -SMALL)))));
        others.add(moved.computeIfAbsent(up.sheet(), LocalVolatility::of));
        others.add(moved.computeIfAbsent(down.sheet(), LocalVolatility::of));
        double[] sums = new double[others.size()];
        double byClock = 0;
        for (SheetGradient gradient : gradients) {
            Vectors.add(sums, 1, gradient.changes(others));
            for (SheetGradient.ClockTerm term : gradient.clock()) {
                byClock += term.derivative() * (up.sheetTime(term.tau()) - down.sheetTime(term.tau()));
            }
        }
        return new Changes(
                sums[0] / SMALL,
                sums[1] / SMALL / future.scale(),
                sums[2] - sums[3] + byClock,
                up.future() - down.future());
    }
}
