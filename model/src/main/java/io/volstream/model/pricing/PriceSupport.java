package io.volstream.model.pricing;

import io.volstream.model.family.Expiry;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Support;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers the calibrated expiries that some prices rest on. */
final class PriceSupport {
    private final VolatilitySurface surface;
    private final Map<Map.Entry<String, Double>, Support> supports = new LinkedHashMap<>();

    PriceSupport(VolatilitySurface surface) {
        this.surface = surface;
    }

    /** Takes one future of a payoff, and returns its support. */
    Support add(Payoff.Leg leg) {
        return supports.computeIfAbsent(
                Map.entry(leg.future().contract(), leg.horizon()),
                key -> new Support(surface.underlyings(), leg.future(), leg.horizon()));
    }

    Reliability reliability(ErrorSum errors) {
        List<Expiry> expiries = supports.values().stream()
                .flatMap(support -> support.expiries().stream())
                .distinct()
                .toList();
        return new Reliability(
                Math.abs(errors.signed()),
                Support.weakest(supports.values().stream().map(Support::source)),
                surface.statusOf(expiries),
                expiries);
    }
}
