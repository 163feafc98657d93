package io.volstream.model.kernel.pde;

/** How the time between two expiries is solved: on which nodes, in how many steps, and from which knots of sigma. */
public final class Period {
    final int lowest;
    final int highest;
    final int steps;
    final int knots;
    /** For each node, the knot at or below it and the weight of the next knot. */
    final int[] knot;

    final double[] weight;

    /**
     * Plans a period. Time value is taken as 0 outside its range, which must hold the ranges of earlier periods.
     *
     * @param knots at least two rising knots, between which sigma is linear in y
     */
    public Period(StrikeGrid grid, double[] knots, double lowestY, double highestY, int steps) {
        this.lowest = Math.min(grid.innerNode(lowestY), grid.centre - 2);
        this.highest = Math.max(grid.innerNode(highestY), grid.centre + 2);
        this.steps = steps;
        this.knots = knots.length;
        knot = new int[grid.size()];
        weight = new double[grid.size()];
        int below = 0;
        for (int j = lowest; j <= highest; j++) {
            while (below + 2 < knots.length && knots[below + 1] <= grid.y[j]) {
                below++;
            }
            knot[j] = below;
            weight[j] = Math.max(0, Math.min(1, (grid.y[j] - knots[below]) / (knots[below + 1] - knots[below])));
        }
    }

    /** Returns the first node that is solved for. */
    public int lowest() {
        return lowest;
    }

    /** Returns the last node that is solved for. */
    public int highest() {
        return highest;
    }
}
