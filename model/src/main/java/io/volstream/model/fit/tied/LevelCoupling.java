package io.volstream.model.fit.tied;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.fit.SpotLevel;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.fit.planning.Plan;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import io.volstream.model.market.YearFraction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The paper's alpha6 term between two neighbouring levels: like slices should have like local volatility.
 *
 * <p>Slices are alike if they are of one future and cover nearly the same period. They are compared at the lower
 * level's knots, where both have quotes. The tie weakens as the levels part in spot, in time and in the volatility
 * that their quotes show, so that it carries what is shared and never averages away what has changed.
 */
final class LevelCoupling {
    /** The variance of log sigma at a knot: at least, for a relative move of the spot, and for a year. */
    private static final double LEAST = 0.005;

    private static final double BY_SPOT = 0.03;
    private static final double BY_TIME = 30;

    /** The share of their length by which like periods' ends may differ. */
    private static final double OVERLAP = 0.35;

    /** One slice: where its unknowns lie, and its period. */
    private record Place(int sheet, int offset, SlicePlan plan, CleanSmile smile, double start) {
        boolean isLike(Place other, double lag) {
            double room = OVERLAP * Math.max(smile.tau() - start, other.smile.tau() - other.start);
            boolean sameOptions = smile.expiry().equals(other.smile.expiry());
            return (sameOptions || Math.abs(smile.tau() - other.smile.tau()) < 0.2 * room)
                    && Math.abs(start - other.start) < room + (start > 0 && other.start > 0 ? lag : 0);
        }
    }

    private record Row(
            int lowerSheet, int lowerUnknown, int upperSheet, int upperUnknown, double share, double weight) {}

    private final List<Row> rows = new ArrayList<>();

    /** Ties two levels, by the given precision at each knot or else by their distance. */
    LevelCoupling(SpotLevel lower, Plan lowerPlan, SpotLevel upper, Plan upperPlan, OptionalDouble weight) {
        if (lower.quotes().shift() != upper.quotes().shift() || weight.orElse(1) == 0) {
            return;
        }
        double lag = Math.abs(
                YearFraction.between(lower.quotes().asOf(), upper.quotes().asOf()));
        double move = Math.abs(upper.spot() - lower.spot()) / Math.max(Math.abs(upper.spot()), Math.abs(lower.spot()));
        Map<String, List<Place>> unmatched = new HashMap<>();
        for (Place place : places(upper, upperPlan)) {
            unmatched
                    .computeIfAbsent(place.smile.contract(), key -> new ArrayList<>())
                    .add(place);
        }
        for (Place own : places(lower, lowerPlan)) {
            List<Place> candidates = unmatched.getOrDefault(own.smile.contract(), List.of());
            for (int c = 0; c < candidates.size(); c++) {
                if (own.isLike(candidates.get(c), lag)) {
                    Place other = candidates.remove(c);
                    double change = Math.log(own.smile.volatility() / other.smile.volatility());
                    addRows(own, other, weight.orElse(1 / (LEAST + BY_SPOT * move + BY_TIME * lag + change * change)));
                    break;
                }
            }
        }
    }

    private static List<Place> places(SpotLevel level, Plan plan) {
        List<Place> places = new ArrayList<>();
        for (int s = 0; s < plan.sheets().size(); s++) {
            double start = 0;
            int offset = 0;
            for (SlicePlan slice : plan.sheets().get(s).mesh().slices()) {
                CleanSmile smile = level.quotes().smiles().get(slice.smile());
                places.add(new Place(s, offset, slice, smile, start));
                start = smile.tau();
                offset += slice.knots().length + 1;
            }
        }
        return places;
    }

    private void addRows(Place lower, Place upper, double weight) {
        double from = Math.max(lower.plan.lowest(), upper.plan.lowest());
        double to = Math.min(lower.plan.highest(), upper.plan.highest());
        for (int k = 0; k < lower.plan.knots().length; k++) {
            double y = lower.plan.knots()[k];
            if (y >= from && y <= to) {
                int knot = upper.plan.knotBelow(y);
                rows.add(new Row(
                        lower.sheet,
                        lower.offset + k,
                        upper.sheet,
                        upper.offset + knot,
                        upper.plan.shareAbove(knot, y),
                        weight));
            }
        }
    }

    /** Adds to the penalties on the lower level's sheets. */
    void addToLower(NeighbourPenalty[] penalties, List<double[]> upper) {
        for (Row row : rows) {
            double[] theta = upper.get(row.upperSheet);
            double there = (1 - row.share) * theta[row.upperUnknown] + row.share * theta[row.upperUnknown + 1];
            penalties[row.lowerSheet].add(row.lowerUnknown, 0, row.weight, there);
        }
    }

    /** Adds to the penalties on the upper level's sheets. */
    void addToUpper(NeighbourPenalty[] penalties, List<double[]> lower) {
        for (Row row : rows) {
            penalties[row.upperSheet].add(
                    row.upperUnknown, row.share, row.weight, lower.get(row.lowerSheet)[row.lowerUnknown]);
        }
    }
}
