package io.volstream.model.pricing.montecarlo;

import static io.volstream.model.pricing.montecarlo.QuasiNormals.PATHS;

import io.volstream.model.pricing.sheet.LocalVolatility;
import io.volstream.model.pricing.sheet.SheetGradient;
import java.util.Arrays;

/**
 * A batch of one future's paths over some of a basket's times, by Euler's scheme in y, which keeps it free of drift:
 *
 * <pre>y' = y + b (z - b / 2),  b^2 = the step's variance at y</pre>
 *
 * <p>Each step has a table of b that is even in y / (width + |y|), so that any y finds its place with no search or bound.
 */
final class FuturePaths {
    private static final int HALF = 64;

    /** A hair under the half keeps the furthest y inside the table. */
    private static final double STRETCH = HALF - 1e-6;

    private final LocalVolatility.Cells cells;
    private final double width;
    private final double[] taus;
    private final double[] sheetTimes;
    private final double[][] tables;
    /** For each interval of a table an intercept and a rise, side by side: b is the one plus the other times the place. */
    private final double[][] lines;
    /** For each fixing, how many steps come before it. */
    private final int[] fixingSteps;

    private final double[][] z;
    private final double[][] y;
    private final double[][] growth;
    private final double[] sum = new double[PATHS];
    private final double[] place = new double[PATHS];
    private final double[] placeSlope = new double[PATHS];
    private final double[] root = new double[PATHS];

    /** Takes a sheet at the {@link #nodes} of a width, the times of the steps, and the arrays that will hold their normal numbers. */
    FuturePaths(
            LocalVolatility.Cells cells,
            double width,
            double[] taus,
            double[] sheetTimes,
            double[] fixings,
            double[][] z) {
        this.cells = cells;
        this.width = width;
        this.taus = taus;
        this.sheetTimes = sheetTimes;
        this.z = z;
        tables = new double[z.length][];
        lines = new double[z.length][4 * HALF];
        for (int n = 0; n < tables.length; n++) {
            double[] table = cells.variance(sheetTimes[n], sheetTimes[n + 1]);
            for (int i = 0; i < table.length; i++) {
                table[i] = Math.sqrt(table[i]);
            }
            tables[n] = table;
            for (int i = 0; i < 2 * HALF; i++) {
                lines[n][2 * i + 1] = table[i + 1] - table[i];
                lines[n][2 * i] = table[i] - i * lines[n][2 * i + 1];
            }
        }
        fixingSteps = new int[fixings.length];
        Arrays.setAll(fixingSteps, i -> Arrays.binarySearch(taus, fixings[i]));
        y = new double[taus.length][PATHS];
        growth = new double[fixings.length][PATHS];
    }

    /** Returns the y of each entry of a table. The two at infinity are drawn in. */
    static double[] nodes(double width) {
        double[] nodes = new double[2 * HALF + 1];
        for (int i = 0; i < nodes.length; i++) {
            double share = Math.max(Math.min(i - HALF, HALF - 0.5), 0.5 - HALF) / STRETCH;
            nodes[i] = width * share / (1 - Math.abs(share));
        }
        return nodes;
    }

    /** Walks the paths, once their normal numbers are in place. */
    void walk() {
        for (int n = 0; n < tables.length; n++) {
            locate(y[n]);
            lookUp(lines[n]);
            step(z[n], y[n], y[n + 1]);
        }
        Arrays.fill(sum, 0);
        for (int i = 0; i < growth.length; i++) {
            Lanes.exp(growth[i], y[fixingSteps[i]]);
            Lanes.add(sum, 1, growth[i]);
        }
    }

    private void locate(double[] from) {
        double[] places = place;
        double scale = width;
        for (int p = 0; p < PATHS; p++) {
            places[p] = HALF + STRETCH * from[p] / (scale + Math.abs(from[p]));
        }
    }

    /** This and {@link #scatter} are the only loops that cannot be vectorised, so they do nothing else. */
    private void lookUp(double[] line) {
        double[] places = place;
        double[] b = root;
        for (int p = 0; p < PATHS; p++) {
            int i = lineAt(places[p]);
            b[p] = line[i] + line[i + 1] * places[p];
        }
    }

    /** Returns twice the whole part of a place. A sum that leaves it in the lowest bits is quicker than a cast. */
    private static int lineAt(double place) {
        return 2 * ((int) Double.doubleToRawLongBits(place - 0.5 + 0x1.8p52) & (2 * HALF - 1));
    }

    private void step(double[] normals, double[] from, double[] to) {
        double[] b = root;
        for (int p = 0; p < PATHS; p++) {
            to[p] = from[p] + b[p] * (normals[p] - 0.5 * b[p]);
        }
    }

    /** Returns the future at a fixing over its price now, both with the shift. */
    double[] growth(int fixing) {
        return growth[fixing];
    }

    /** Returns the sum of that over the fixings. */
    double[] sum() {
        return sum;
    }

    double[] y(int steps) {
        return y[steps];
    }

    int steps() {
        return tables.length;
    }

    double[] normals(int step) {
        return z[step];
    }

    /** Returns room for the derivatives of a value by each intercept and rise. */
    double[][] newGradient() {
        return new double[tables.length][4 * HALF];
    }

    /**
     * Runs the adjoint of the walk.
     *
     * @param byFixing for each fixing and path, a value's derivative by y there
     * @param byTable gains that by each intercept and rise
     * @param byNormal is given that by each step's normal numbers
     */
    void reverse(double[][] byFixing, double[][] byTable, double[][] byNormal) {
        double[] byY = new double[PATHS];
        int fixing = growth.length - 1;
        for (int n = tables.length - 1; n >= 0; n--) {
            for (; fixing >= 0 && fixingSteps[fixing] == n + 1; fixing--) {
                Lanes.add(byY, 1, byFixing[fixing]);
            }
            locate(y[n]);
            slopeOfPlace(y[n]);
            lookUp(lines[n]);
            stepBack(z[n], byY, byNormal[n]);
            scatter(lines[n], byY, byTable[n]);
        }
    }

    private void slopeOfPlace(double[] from) {
        double[] slopes = placeSlope;
        double scale = width;
        for (int p = 0; p < PATHS; p++) {
            double distance = scale + Math.abs(from[p]);
            slopes[p] = STRETCH * scale / (distance * distance);
        }
    }

    /** Turns b into the derivative by it. */
    private void stepBack(double[] normals, double[] byY, double[] byNormal) {
        double[] b = root;
        for (int p = 0; p < PATHS; p++) {
            byNormal[p] = byY[p] * b[p];
        }
        for (int p = 0; p < PATHS; p++) {
            b[p] = byY[p] * (normals[p] - b[p]);
        }
    }

    private void scatter(double[] line, double[] byY, double[] byTable) {
        double[] places = place;
        double[] slopes = placeSlope;
        double[] byB = root;
        for (int p = 0; p < PATHS; p++) {
            int i = lineAt(places[p]);
            byTable[i] += byB[p];
            byTable[i + 1] += byB[p] * places[p];
            byY[p] += byB[p] * line[i + 1] * slopes[p];
        }
    }

    /** Returns the derivatives by the intercepts and rises as those by the sheet. */
    SheetGradient gradient(double[][] byTable) {
        double[][] byVariance = new double[tables.length][2 * HALF + 1];
        for (int n = 0; n < tables.length; n++) {
            double[] byEntry = byVariance[n];
            for (int i = 0; i < 2 * HALF; i++) {
                double upper = byTable[n][2 * i + 1] - i * byTable[n][2 * i];
                byEntry[i] += byTable[n][2 * i] - upper;
                byEntry[i + 1] = upper;
            }
            for (int i = 0; i < byEntry.length; i++) {
                byEntry[i] = tables[n][i] > 0 ? byEntry[i] / (2 * tables[n][i]) : 0;
            }
        }
        return SheetGradient.onCalendar(cells, sheetTimes, byVariance, taus);
    }
}
