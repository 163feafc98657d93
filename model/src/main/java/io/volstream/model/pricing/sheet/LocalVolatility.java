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

    /** Returns a sheet's for all times. */
    public static LocalVolatility of(Sheet sheet) {
        return new LocalVolatility(
                sheet, sheet.slices().get(sheet.slices().size() - 1).tau() + 1);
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

    /** Returns a reader of sigma's mean over the cell of each of some rising nodes. */
    public Cells cells(double[] nodes) {
        return new Cells(nodes);
    }

    /** Sigma on one mesh. It is safe to share once each period has been read. */
    public final class Cells {
        private final double[] nodes;
        private final double[][] atStart = new double[periods()][];
        private final double[][] atEnd = new double[periods()][];

        private Cells(double[] nodes) {
            this.nodes = nodes;
        }

        public double[] nodes() {
            return nodes;
        }

        /** Returns the integral of sigma squared at each node, from one time to a later one. */
        public double[] variance(double from, double to) {
            double[] variance = new double[nodes.length];
            int last = periodAt(to);
            for (int period = periodAt(Math.nextUp(from)); period <= last; period++) {
                double start = Math.max(from, breaks[period]);
                double end = period == last ? to : breaks[period + 1];
                if (end > start) {
                    add(period, start, end, variance);
                }
            }
            return variance;
        }

        private void add(int period, double from, double to, double[] variance) {
            double[] early = sigma(period, from);
            double length = to - from;
            if (stepwise) {
                for (int j = 0; j < variance.length; j++) {
                    variance[j] += length * early[j] * early[j];
                }
                return;
            }
            double[] late = sigma(period, to);
            for (int j = 0; j < variance.length; j++) {
                variance[j] += length * (early[j] * (early[j] + late[j]) + late[j] * late[j]) / 3;
            }
        }

        /** Returns sigma at each node just before a time. The caller must not change it. */
        double[] sigma(double t) {
            return sigma(periodAt(t), t);
        }

        private double[] sigma(int period, double t) {
            if (atEnd[period] == null) {
                atEnd[period] = ends[period].cellMeans(nodes);
                atStart[period] = stepwise ? atEnd[period] : starts[period].cellMeans(nodes);
            }
            double[] end = atEnd[period];
            if (stepwise) {
                return end;
            }
            double[] start = atStart[period];
            double weight = Math.max(breaks[period + 1] - t, 0)
                    / Math.max(breaks[period + 1] - breaks[period], Sheet.SAME_TIME);
            double[] sigma = new double[end.length];
            for (int j = 0; j < sigma.length; j++) {
                sigma[j] = end[j] + weight * (start[j] - end[j]);
            }
            return sigma;
        }
    }

    private int periodAt(double t) {
        int found = Arrays.binarySearch(breaks, t);
        return Math.max(0, Math.min(found >= 0 ? found - 1 : -found - 2, periods() - 1));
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
