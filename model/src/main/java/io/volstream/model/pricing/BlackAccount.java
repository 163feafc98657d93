package io.volstream.model.pricing;

import io.volstream.model.curve.PiecewiseLinear;
import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Sheet;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.pricing.futures.Account;
import io.volstream.model.pricing.futures.EuropeanPart;
import io.volstream.model.pricing.futures.Exposure;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.futures.Underlyings;
import io.volstream.model.pricing.pde.Europeans;
import io.volstream.model.pricing.sheet.SheetGradient;
import io.volstream.model.pricing.tangent.BlackGreeks;
import io.volstream.model.pricing.tangent.BlackPoint;
import io.volstream.model.pricing.tangent.BlackTerms;
import io.volstream.model.pricing.tangent.CurveResponse;
import io.volstream.model.pricing.tangent.PeriodTangents;
import io.volstream.model.pricing.tangent.Pillars;
import io.volstream.model.pricing.tangent.SmileTangents;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Sums exposures as Greeks in Black's terms.
 *
 * <p>A European has Black's Greeks at its own implied volatility. Anything else has its Greeks with the sheet held, and
 * what the change of the sheet adds that would hold Black's volatilities instead.
 */
final class BlackAccount implements Account {
    /** Vega and the exposure to correlation are for a change of this much. */
    static final double POINT = 0.01;

    /** An expiry's vega at each pillar, and the same times the volatility's standard error. */
    private static final class Buckets {
        private final double[] vegas = new double[Pillars.COUNT];
        private final double[] errors = new double[Pillars.COUNT];
    }

    private final Underlyings market;
    private final Europeans europeans;
    private final SmileTangents tangents;
    private final double elapsed;
    private final @Nullable CurveResponse curve;
    private final Map<String, BookRisk.FutureRisk> futures = new HashMap<>();
    private final IdentityHashMap<Expiry, Buckets> buckets = new IdentityHashMap<>();
    /** What the futures' clocks add: the derivative by each expiry's variance at the money. */
    private final IdentityHashMap<Expiry, Double> byVariance = new IdentityHashMap<>();

    private final Map<List<String>, BookRisk.SpreadRisk> spreads = new LinkedHashMap<>();
    private double thetaOfSmiles;

    /** Takes the years over which theta runs, for which the tangents were made. */
    BlackAccount(Underlyings market, Europeans europeans, SmileTangents tangents, double elapsed) {
        this.market = market;
        this.europeans = europeans;
        this.tangents = tangents;
        this.elapsed = elapsed;
        curve = market.findCurve()
                .map(known -> new CurveResponse(market, known, tangents))
                .orElse(null);
    }

    @Override
    public void add(double units, Exposure exposure) {
        Underlying future = exposure.future();
        addToFuture(future, units * exposure.delta(), units * exposure.gamma());
        boolean hasOptions = market.expiriesOf(future.contract()).findAny().isPresent();
        List<EuropeanPart> unlisted = new ArrayList<>();
        for (EuropeanPart part : exposure.europeans()) {
            boolean listed = hasOptions && Math.abs(part.tau() - future.expiry().tau()) <= Sheet.SAME_TIME;
            addEuropean(units * part.units(), future, part, listed);
            if (!listed) {
                unlisted.add(part);
            }
        }
        for (SheetGradient gradient : europeans.gradients(future, unlisted)) {
            addVega(units, future, gradient);
        }
        for (SheetGradient gradient : exposure.gradients()) {
            double[] changes = addVega(units, future, gradient);
            double scale = future.scale();
            addToFuture(future, changes[PeriodTangents.DELTA] / scale, changes[PeriodTangents.GAMMA] / (scale * scale));
            // The smile's shape matters only for the time that is left.
            double left = exposure.horizon() > elapsed ? Math.sqrt(1 - elapsed / exposure.horizon()) : 0;
            thetaOfSmiles += left * changes[PeriodTangents.THETA];
        }
    }

    private void addEuropean(double units, Underlying future, EuropeanPart part, boolean listed) {
        double timeValue = future.scale() * europeans.at(future, part).timeValue();
        DoubleUnaryOperator smile = strike -> future.scale()
                * europeans
                        .at(future.sheet(), part.sheetTime(), future.y(strike))
                        .timeValue();
        BlackGreeks black =
                new BlackTerms(future.future(), future.expiry().shift(), smile).at(part.strike(), timeValue);
        addToFuture(future, units * (black.callDelta() + part.parityDelta()), units * black.gamma());
        if (elapsed > 0 && black.stdev() > 0) {
            double aged = europeans
                    .at(future.sheet(), future.aged(elapsed).sheetTime(part.tau()), future.y(part.strike()))
                    .timeValue();
            thetaOfSmiles += units * (black.timeValue(1 - elapsed / part.tau()) - future.scale() * aged);
        }
        if (listed) {
            addAtStrike(future.expiry(), part.strike(), units * black.vega() * Math.sqrt(part.tau()));
        }
    }

    /** Books a gradient's vega, and returns its change in each direction. */
    private double[] addVega(double units, Underlying future, SheetGradient gradient) {
        List<SmileTangents.Period> periods =
                tangents.periodsUntil(future.expiry().sheet(), gradient.end());
        if (curve != null) {
            addClock(units, future, gradient, curve);
        }
        double[] total = new double[PeriodTangents.DIRECTIONS];
        for (SmileTangents.Period period : periods) {
            double[] changes =
                    tangents.of(period).changes(gradient.nodes(), gradient.byLogVariance(period.from(), period.to()));
            Vectors.add(total, units, changes);
            addToPillars(period.expiry(), units, changes, PeriodTangents.OWN_PILLARS);
            if (period.index() > 0) {
                addToPillars(tangents.before(period), units, changes, PeriodTangents.EARLIER_PILLARS);
            }
        }
        return total;
    }

    /**
     * A future whose variance at the money is given runs through a sheet the slower, the higher the sheet's is. Books what
     * this adds to the vega of the expiries around each time, and passes on the derivative by the future's own variance.
     */
    private void addClock(double units, Underlying future, SheetGradient gradient, CurveResponse response) {
        PiecewiseLinear variance = future.sheetVariance();
        for (SheetGradient.ClockTerm term : gradient.clock()) {
            double derivative = units * term.derivative() / variance.slope(term.sheetTime());
            List<SmileTangents.Period> periods =
                    tangents.periodsUntil(future.expiry().sheet(), term.sheetTime());
            if (!periods.isEmpty()) {
                SmileTangents.Period period = periods.get(periods.size() - 1);
                double share =
                        (term.sheetTime() - period.from()) / (period.expiry().tau() - period.from());
                addAtTheMoney(period, -derivative * (1 - share), -derivative * share);
                response.add(future, variance.at(term.sheetTime()), derivative);
            }
        }
    }

    /** Takes the derivatives by the sheet's variance at the money at a period's start and at its expiry. */
    private void addAtTheMoney(SmileTangents.Period period, double byStart, double byEnd) {
        if (period.index() > 0) {
            byVariance.merge(tangents.before(period), byStart, Double::sum);
        }
        byVariance.merge(period.expiry(), byEnd, Double::sum);
    }

    /** Returns the derivative of an expiry's shifted variance at the money by Black's volatility there. */
    private double varianceByVolatility(Expiry expiry) {
        double stdev = Math.sqrt(market.sheetVariance(expiry.sheet()).at(expiry.tau()));
        double scale = expiry.future() + expiry.shift();
        BlackPoint black =
                BlackPoint.of(expiry.future(), expiry.shift(), expiry.future(), scale * Black.otmPrice(0, stdev));
        return black.stdev() > 0
                ? 2 * stdev * Math.sqrt(expiry.tau()) * black.vega() / (scale * Black.vega(0, stdev))
                : 0;
    }

    private void addAtStrike(Expiry expiry, double strike, double vega) {
        double[] shares = tangents.pillars(expiry).shares(strike);
        for (int pillar = 0; pillar < shares.length; pillar++) {
            addToBucket(expiry, pillar, strike, shares[pillar] * vega);
        }
    }

    private void addToPillars(Expiry expiry, double factor, double[] changes, int first) {
        Pillars pillars = tangents.pillars(expiry);
        for (int pillar = 0; pillar < Pillars.COUNT; pillar++) {
            addToBucket(expiry, pillar, pillars.strike(pillar), factor * changes[first + pillar]);
        }
    }

    private void addToBucket(Expiry expiry, int pillar, double strike, double vega) {
        Buckets own = buckets.computeIfAbsent(expiry, key -> new Buckets());
        BlackSmile smile = expiry.findSmile().orElse(null);
        own.vegas[pillar] += vega;
        if (smile == null) {
            own.errors[pillar] = Double.NaN;
        } else {
            double[] strikes = smile.strike();
            own.errors[pillar] +=
                    vega * smile.errorAt(Math.max(strikes[0], Math.min(strike, strikes[strikes.length - 1])));
        }
    }

    private void addToFuture(Underlying future, double delta, double gamma) {
        futures.merge(
                future.contract(),
                new BookRisk.FutureRisk(future.contract(), delta, gamma),
                (sum, more) -> new BookRisk.FutureRisk(sum.contract(), sum.delta() + delta, sum.gamma() + gamma));
    }

    @Override
    public void addSpread(Underlying first, Underlying second, double crossGamma, double byCorrelation) {
        addToFuture(first, 0, -crossGamma);
        addToFuture(second, 0, -crossGamma);
        List<String> pair = List.of(first.contract(), second.contract());
        BookRisk.SpreadRisk known = spreads.get(pair);
        spreads.put(
                pair,
                ModelAccount.spreadRisk(
                        market,
                        first,
                        second,
                        crossGamma + (known == null ? 0 : known.crossGamma()),
                        byCorrelation + (known == null ? 0 : known.correlation() / POINT)));
    }

    /**
     * Closes the account.
     *
     * @param agedChange the change of value when time passes with each future's volatility at the money held
     */
    BookRisk close(BookValue value, double agedChange, PriceSupport support) {
        if (curve != null) {
            curve.forEachPeriod((period, derivative) -> {
                if (derivative != 0) {
                    addAtTheMoney(period, -derivative, derivative);
                }
            });
        }
        List<BookRisk.Vega> vegas = new ArrayList<>();
        ErrorSum errors = new ErrorSum();
        for (Expiry expiry : market.level().expiries()) {
            if (byVariance.containsKey(expiry)) {
                addAtStrike(expiry, expiry.future(), byVariance.get(expiry) * varianceByVolatility(expiry));
            }
            Buckets own = buckets.get(expiry);
            if (own != null) {
                ErrorSum ofExpiry = new ErrorSum();
                int pillar = 0;
                for (DeltaBucket bucket : DeltaBucket.values()) {
                    double strike = tangents.pillars(expiry).strike(pillar);
                    vegas.add(new BookRisk.Vega(
                            expiry.contract(), expiry.expiry(), bucket, strike, POINT * own.vegas[pillar]));
                    ofExpiry.add(own.errors[pillar++]);
                }
                errors.add(ofExpiry.signed());
            }
        }
        List<String> order = market.contracts();
        return new BookRisk(
                value,
                futures.values().stream()
                        .sorted(Comparator.comparingInt(risk -> order.indexOf(risk.contract())))
                        .toList(),
                vegas,
                List.copyOf(spreads.values()),
                agedChange + thetaOfSmiles,
                support.reliability(errors));
    }
}
