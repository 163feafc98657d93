package io.volstream.model.pricing.tangent;

import io.volstream.model.curve.CurveFit;
import io.volstream.model.curve.PiecewiseLinear;
import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.futures.Underlyings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.DoubleStream;

/**
 * Carries a value's derivatives by each future's own variance over to the sheets' variance at the money.
 *
 * <p>Away from its listed expiries a future's variance comes from the curve's seasons, which are fitted to all the
 * expiries until then. That fit reads one number of each, so it is differentiated by bumps of a level cut down to those.
 * Within a season the change of a future's variance is linear in that variance, so the seasons' ends suffice.
 */
public final class CurveResponse {
    private static final double BUMP = 1e-5;

    /** One future on one sheet, and the derivative by its variance at each season's end. */
    private static final class Dependence {
        private final Underlying future;
        private final double[] variances;
        private final double[] derivatives;
        /** The time of the last expiry that can move it. */
        private double reach;

        private Dependence(Underlying future, double[] variances, double reach) {
            this.future = future;
            this.variances = variances;
            this.reach = reach;
            derivatives = new double[variances.length];
        }
    }

    private final Underlyings market;
    private final Curve curve;
    private final SmileTangents tangents;
    /** Now, the seasons' ends, and a year later, from which all is linear. */
    private final double[] times;

    private final Map<Map.Entry<String, Integer>, Dependence> dependences = new LinkedHashMap<>();

    public CurveResponse(Underlyings market, Curve curve, SmileTangents tangents) {
        this.market = market;
        this.curve = curve;
        this.tangents = tangents;
        double[] listed = market.level().expiries().stream()
                .mapToDouble(Expiry::tau)
                .sorted()
                .distinct()
                .toArray();
        times = DoubleStream.concat(DoubleStream.of(0, listed[listed.length - 1] + 1), Arrays.stream(listed))
                .sorted()
                .toArray();
    }

    /** Takes a derivative by a future's variance at the money, at the time by which it has so much of that. */
    public void add(Underlying future, double variance, double derivative) {
        Dependence own = dependences.computeIfAbsent(
                Map.entry(future.contract(), future.expiry().sheet()), key -> dependence(future));
        int below = 0;
        while (below + 2 < times.length && varianceAt(own, below + 1) < variance) {
            below++;
        }
        double length = varianceAt(own, below + 1) - varianceAt(own, below);
        double share = length > 0 ? (variance - own.variances[below]) / length : 0;
        own.derivatives[below] += (1 - share) * derivative;
        own.derivatives[below + 1] += share * derivative;
        own.reach = Math.max(own.reach, times[below + 1]);
    }

    private Dependence dependence(Underlying future) {
        String lender =
                market.findFuture(future.contract()).map(CurveFuture::neighbour).orElse("");
        double reach = market.expiriesOf(lender.isEmpty() ? future.contract() : lender)
                .mapToDouble(Expiry::tau)
                .max()
                .orElse(0);
        return new Dependence(future, new double[times.length], reach);
    }

    private double varianceAt(Dependence own, int index) {
        if (index > 0 && own.variances[index] == 0) {
            own.variances[index] = own.future.sheetVariance().at(own.future.sheetTime(times[index]));
        }
        return own.variances[index];
    }

    /** Gives a consumer the derivative by the variance at the money that each period adds. */
    public void forEachPeriod(ObjDoubleConsumer<SmileTangents.Period> consumer) {
        double reach = dependences.values().stream()
                .mapToDouble(own -> own.reach)
                .max()
                .orElse(0);
        if (reach == 0) {
            return;
        }
        Level whole = market.level();
        List<List<SmileTangents.Period>> periods = new ArrayList<>();
        List<Sheet> sheets = new ArrayList<>();
        for (int sheet = 0; sheet < whole.sheets().size(); sheet++) {
            List<SmileTangents.Period> own = tangents.periodsUntil(sheet, reach).stream()
                    .filter(period -> period.expiry().tau() <= reach)
                    .toList();
            periods.add(own);
            sheets.add(own.isEmpty() ? whole.sheets().get(sheet) : atTheMoney(own, -1));
        }
        Level level = whole.withExpiries(whole.expiries().stream()
                .filter(expiry -> expiry.tau() <= reach)
                .toList());
        List<Dependence> all = List.copyOf(dependences.values());
        double[] base = weighed(level.withSheets(sheets), all, 0);
        for (List<SmileTangents.Period> own : periods) {
            for (SmileTangents.Period period : own) {
                List<Sheet> bumped = new ArrayList<>(sheets);
                bumped.set(period.sheet(), atTheMoney(own, period.index()));
                double[] moved =
                        weighed(level.withSheets(bumped), all, period.expiry().tau());
                double change = 0;
                for (int i = 0; i < moved.length; i++) {
                    change += Double.isNaN(moved[i]) ? 0 : moved[i] - base[i];
                }
                PiecewiseLinear variance = market.sheetVariance(period.sheet());
                consumer.accept(
                        period, change / (BUMP * (variance.at(period.expiry().tau()) - variance.at(period.from()))));
            }
        }
    }

    /** Returns a flat sheet with the variance at the money of some periods, and with one of them bumped. */
    private Sheet atTheMoney(List<SmileTangents.Period> periods, int bumped) {
        PiecewiseLinear variance = market.sheetVariance(periods.get(0).sheet());
        List<Slice> slices = new ArrayList<>();
        for (SmileTangents.Period period : periods) {
            double tau = period.expiry().tau();
            double rate = (variance.at(tau) - variance.at(period.from())) / (tau - period.from());
            double sigma = Math.sqrt(rate * (period.index() == bumped ? 1 + BUMP : 1));
            slices.add(Slice.of(tau, new double[] {0}, new double[] {sigma}));
        }
        return new Sheet(TimeInterpolation.STEP, slices);
    }

    /** Returns each future's variances on a level, weighed by its derivatives; NaN if an expiry at some time cannot move them. */
    private double[] weighed(Level level, List<Dependence> all, double bumpedAt) {
        Underlyings fitted = new Underlyings(level, CurveFit.refit(curve, level, 0, CurveFuture::price));
        double[] sums = new double[all.size()];
        for (int i = 0; i < sums.length; i++) {
            Dependence own = all.get(i);
            if (bumpedAt > own.reach) {
                sums[i] = Double.NaN;
                continue;
            }
            Underlying future =
                    fitted.get(own.future.contract(), own.future.expiry().tau());
            PiecewiseLinear variance = future.sheetVariance();
            for (int n = 1; n < times.length; n++) {
                if (own.derivatives[n] != 0) {
                    sums[i] += own.derivatives[n] * variance.at(future.sheetTime(times[n]));
                }
            }
        }
        return sums;
    }
}
