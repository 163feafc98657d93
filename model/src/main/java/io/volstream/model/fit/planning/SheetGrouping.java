package io.volstream.model.fit.planning;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.RoughSmile;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.fit.tikhonov.SheetPlan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Groups expiries into sheets, within each of which total variance rises at every strike.
 *
 * <p>The expiries of one future stay together. They join the sheet of the expiry that they followed before if they
 * still can, else the first sheet that lies below them, else a new one.
 */
final class SheetGrouping {
    /** The least forward variance, as a share of the implied one, at which an expiry joins a sheet, and stays on it. */
    private static final double TO_JOIN = 0.15;

    private static final double TO_STAY = 0.08;
    /** How many of a sheet's latest expiries a newcomer is compared with: the last may have few strikes. */
    private static final int COMPARED = 4;

    /** The least share of its time to expiry that a period takes. Under a shorter one the Jacobian's band is too coarse. */
    private static final double SHORTEST = 0.03;

    private SheetGrouping() {}

    /** Returns the smiles' indices, sheet by sheet. */
    static List<List<Integer>> of(List<CleanSmile> smiles, @Nullable Plan previous) {
        Map<String, List<Integer>> byContract = new LinkedHashMap<>();
        for (int s = 0; s < smiles.size(); s++) {
            byContract
                    .computeIfAbsent(smiles.get(s).contract(), key -> new ArrayList<>())
                    .add(s);
        }
        Map<String, String> followed = predecessors(previous);
        List<List<Integer>> sheets = new ArrayList<>();
        byContract.forEach((contract, group) -> {
            CleanSmile first = smiles.get(group.get(0));
            Optional<List<Integer>> home = sheets.stream()
                    .filter(sheet ->
                            smiles.get(sheet.get(sheet.size() - 1)).contract().equals(followed.get(contract)))
                    .filter(sheet -> liesBelow(smiles, sheet, first, TO_STAY))
                    .findFirst()
                    .or(() -> sheets.stream()
                            .filter(sheet -> liesBelow(smiles, sheet, first, TO_JOIN))
                            .findFirst());
            home.ifPresentOrElse(sheet -> sheet.addAll(group), () -> sheets.add(group));
        });
        return sheets;
    }

    /** Returns whether a sheet's variance at the money still rises from each future to the next. */
    static boolean holds(List<CleanSmile> sheet) {
        for (int e = 1; e < sheet.size(); e++) {
            CleanSmile earlier = sheet.get(e - 1);
            CleanSmile later = sheet.get(e);
            if (!earlier.contract().equals(later.contract())
                    && crossesAtTheMoney(earlier.outline(), later.outline(), 1)) {
                return false;
            }
        }
        return true;
    }

    private static boolean crossesAtTheMoney(RoughSmile low, RoughSmile high, double room) {
        double excess = low.atTheMoney() - room * high.atTheMoney();
        return excess > 0 && excess > 2 * Math.hypot(low.errorAt(0), high.errorAt(0));
    }

    private static Map<String, String> predecessors(@Nullable Plan plan) {
        Map<String, String> followed = new HashMap<>();
        for (SheetPlan sheet : plan == null ? List.<SheetPlan>of() : plan.sheets()) {
            List<SlicePlan> slices = sheet.mesh().slices();
            for (int e = 1; e < slices.size(); e++) {
                followed.putIfAbsent(slices.get(e).contract(), slices.get(e - 1).contract());
            }
        }
        return followed;
    }

    private static boolean liesBelow(List<CleanSmile> smiles, List<Integer> sheet, CleanSmile later, double share) {
        return sheet.subList(Math.max(0, sheet.size() - COMPARED), sheet.size()).stream()
                .allMatch(s -> liesBelow(smiles.get(s), later, share));
    }

    private static boolean crosses(RoughSmile low, RoughSmile high, double y, double room) {
        return low.stdevAt(y) - room * high.stdevAt(y) > 2 * (low.errorAt(y) + high.errorAt(y));
    }

    private static boolean liesBelow(CleanSmile earlier, CleanSmile later, double share) {
        if (!(earlier.tau() < (1 - SHORTEST) * later.tau())) {
            return false;
        }
        RoughSmile low = earlier.outline();
        RoughSmile high = later.outline();
        double room = Math.sqrt(1 - share * (1 - earlier.tau() / later.tau()));
        if (crossesAtTheMoney(low, high, room)) {
            return false;
        }
        // One crossing may be one bad price. Two in a row, or one that has no neighbour to belie it, is the market's.
        double from = Math.max(low.lowest(), high.lowest());
        double to = Math.min(low.highest(), high.highest());
        if (from <= to && (crosses(low, high, from, room) || crosses(low, high, to, room))) {
            return false;
        }
        RoughSmile sparser = low.size() < high.size() ? low : high;
        int needed = sparser.size() < 8 ? 1 : 2;
        for (int point = 0, run = 0; point < sparser.size(); point++) {
            double y = sparser.y(point);
            run = y >= from && y <= to && crosses(low, high, y, room) ? run + 1 : 0;
            if (run >= needed) {
                return false;
            }
        }
        return true;
    }
}
