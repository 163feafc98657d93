package io.volstream.model.pricing.sheet;

import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import java.util.Arrays;

/** A sheet up to some time, cut into the periods within which sigma is smooth in time, for solvers to read quickly. */
public final class LocalVolatility {
    private final double[] breaks;
    private final Polyline[] starts;
    private final Polyline[] ends;
    private final boolean stepwise;

    public LocalVolatility(Sheet sheet, double tau) {
        breaks = SheetTransforms.breaks(sheet, tau);
        stepwise = sheet.timeInterpolation() == TimeInterpolation.STEP;
        starts = new Polyline[periods()];
        ends = new Polyline[periods()];
        for (int p = 0; p < periods(); p++) {
            ends[p] = line(sheet, stepwise ? (breaks[p] + breaks[p + 1]) / 2 : breaks[p + 1]);
            starts[p] = stepwise ? ends[p] : p == 0 ? line(sheet, 0) : ends[p - 1];
        }
    }

    private static Polyline line(Sheet sheet, double t) {
        Slice slice = SheetTransforms.sliceAt(sheet, t);
        return new Polyline(slice.y(), slice.sigma());
    }

    public int periods() {
        return breaks.length - 1;
    }

    /** Returns when a period starts, or with {@link #periods} when the last one ends. */
    public double start(int period) {
        return breaks[period];
    }

    public double tau() {
        return breaks[periods()];
    }

    /** Writes for each y the root of the mean of sigma squared between two times, each period taken at its middle. */
    public void readMean(double from, double to, double[] y, double[] sigma) {
        int first = periodAt(from + Sheet.SAME_TIME);
        int last = periodAt(to - Sheet.SAME_TIME);
        if (first >= last) {
            read((from + to) / 2, y, sigma);
            return;
        }
        double[] squares = new double[y.length];
        for (int period = first; period <= last; period++) {
            double start = period == first ? from : breaks[period];
            double end = period == last ? to : breaks[period + 1];
            double share = (end - start) / (to - from);
            read((start + end) / 2, y, sigma);
            for (int i = 0; i < y.length; i++) {
                squares[i] += share * sigma[i] * sigma[i];
            }
        }
        Arrays.setAll(sigma, i -> Math.sqrt(squares[i]));
    }

    private void read(double t, double[] y, double[] sigma) {
        int period = periodAt(t);
        Polyline end = ends[period];
        for (int i = 0; i < y.length; i++) {
            sigma[i] = end.at(y[i]);
        }
        if (!stepwise) {
            Polyline start = starts[period];
            double weight = shareLeft(period, t);
            for (int i = 0; i < y.length; i++) {
                sigma[i] += weight * (start.at(y[i]) - sigma[i]);
            }
        }
    }

    /** Returns a reader of sigma's mean over the cell of each inner node, which is quick while times stay in one period. */
    public Cells cells(double[] nodes) {
        return new Cells(nodes);
    }

    /** Sigma on one mesh. */
    public final class Cells {
        private final double[] nodes;
        private int period = -1;
        private double[] start = {};
        private double[] end = {};

        private Cells(double[] nodes) {
            this.nodes = nodes;
        }

        public void read(double t, double[] sigma) {
            if (periodAt(t) != period) {
                period = periodAt(t);
                end = ends[period].cellMeans(nodes);
                start = stepwise ? end : starts[period].cellMeans(nodes);
            }
            double weight = shareLeft(period, t);
            for (int j = 0; j < nodes.length; j++) {
                sigma[j] = end[j] + weight * (start[j] - end[j]);
            }
        }
    }

    private int periodAt(double t) {
        int found = Arrays.binarySearch(breaks, t);
        return Math.max(0, Math.min(found >= 0 ? found - 1 : -found - 2, periods() - 1));
    }

    private double shareLeft(int period, double t) {
        return (breaks[period + 1] - t) / (breaks[period + 1] - breaks[period]);
    }

    /** Returns the integral of sigma squared over one period, at a fixed y. */
    public double variance(int period, double y) {
        double end = ends[period].at(y);
        double start = stepwise ? end : starts[period].at(y);
        return (breaks[period + 1] - breaks[period]) * (start * start + start * end + end * end) / 3;
    }

    /** Returns the root of the integral of sigma squared over the whole time, at a fixed y. */
    public double stdev(double y) {
        double variance = 0;
        for (int p = 0; p < periods(); p++) {
            variance += variance(p, y);
        }
        return Math.sqrt(variance);
    }
}
