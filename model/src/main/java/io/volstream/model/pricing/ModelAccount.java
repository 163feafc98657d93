package io.volstream.model.pricing;

import io.volstream.model.family.CorrelationSource;
import io.volstream.model.family.Expiry;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.pricing.futures.Account;
import io.volstream.model.pricing.futures.EuropeanPart;
import io.volstream.model.pricing.futures.Exposure;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.futures.Underlyings;
import io.volstream.model.pricing.pde.Europeans;
import io.volstream.model.pricing.sheet.SheetGradient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns one unit of one trade's exposures into its Greeks in the model's own terms. */
final class ModelAccount implements Account {
    private final VolatilitySurface surface;
    private final Europeans europeans;
    private final SheetBumps bumps;
    private final List<ExpiryRisk> risks = new ArrayList<>();
    /** For each leg, the derivative by the logarithm of its volatility. */
    private final List<Double> byLevel = new ArrayList<>();

    private double localExtra;
    private double familyChange;
    private double familyMoves;
    private BookRisk.@Nullable SpreadRisk spread;

    ModelAccount(VolatilitySurface surface, Europeans europeans, SheetBumps bumps) {
        this.surface = surface;
        this.europeans = europeans;
        this.bumps = bumps;
    }

    @Override
    public void add(double units, Exposure exposure) {
        Underlying future = exposure.future();
        double delta = exposure.delta();
        double gamma = exposure.gamma();
        double level = 0;
        for (EuropeanPart part : exposure.europeans()) {
            Europeans.Point point = europeans.at(future, part);
            delta += part.units() * (point.callDelta() + part.parityDelta());
            gamma += part.units() * point.gamma() / future.scale();
            double y = future.y(part.strike());
            double stdev = Black.impliedStdev(y, point.timeValue());
            level += Double.isNaN(stdev) ? 0 : part.units() * future.scale() * stdev * Black.vega(y, stdev);
        }
        List<SheetGradient> gradients = new ArrayList<>(europeans.gradients(future, exposure.europeans()));
        for (SheetGradient gradient : exposure.gradients()) {
            gradients.add(gradient);
            level +=
                    2 * Arrays.stream(gradient.byLogVariance(0, gradient.end())).sum();
        }
        SheetBumps.Changes changes = bumps.changes(future, gradients);
        Expiry expiry = future.expiry();
        risks.add(new ExpiryRisk(
                expiry.contract(),
                expiry.expiry(),
                units * delta,
                units * gamma,
                units * changes.bySigma() * BlackAccount.POINT));
        byLevel.add(units * level);
        localExtra += units * changes.byPlace();
        familyChange += units * changes.alongFamily();
        familyMoves += changes.familyMove();
    }

    @Override
    public void addSpread(Underlying first, Underlying second, double crossGamma, double byCorrelation) {
        spread = spreadRisk(surface.underlyings(), first, second, crossGamma, byCorrelation);
    }

    static BookRisk.SpreadRisk spreadRisk(
            Underlyings market, Underlying first, Underlying second, double crossGamma, double byCorrelation) {
        CorrelationSource source =
                market.findCurve().orElseThrow().correlationSource(first.contract(), second.contract());
        return new BookRisk.SpreadRisk(
                first.contract(), second.contract(), crossGamma, BlackAccount.POINT * byCorrelation, source);
    }

    PositionGreeks close(PositionValue value, List<Payoff.Leg> legs) {
        PriceSupport support = new PriceSupport(surface);
        ErrorSum errors = new ErrorSum();
        for (int i = 0; i < legs.size(); i++) {
            double error = support.add(legs.get(i)).sheetError(legs.get(i).moneyness());
            // Where there is no time value, no volatility moves the price.
            errors.add(byLevel.get(i) == 0 && !Double.isNaN(error) ? 0 : error * byLevel.get(i));
        }
        double delta = risks.stream().mapToDouble(ExpiryRisk::delta).sum();
        return new PositionGreeks(
                value,
                delta,
                familyMoves > 0 ? delta + familyChange * risks.size() / familyMoves : delta,
                delta + localExtra,
                risks.stream().mapToDouble(ExpiryRisk::gamma).sum(),
                risks.stream().mapToDouble(ExpiryRisk::vega).sum(),
                risks,
                spread,
                support.reliability(errors));
    }
}
