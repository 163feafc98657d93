package io.volstream.model.pricing.pde;

import io.volstream.model.kernel.black.Black;
import io.volstream.model.pricing.sheet.LocalVolatility;

/**
 * Black's stdev against log-moneyness at one expiry, from one solve of Dupire's equation.
 *
 * <p>Beyond five standard deviations prices are too small to invert. There the distance |y| / stdev goes on growing by
 * dy over the local stdev, which is exact in the limit (Berestycki, Busca and Florent, 2002).
 */
public final class ImpliedStdev {
    /** The least price that is inverted, over min(F, K) and the stdev at the money. */
    private static final double LEAST_PRICE = 5e-8;

    private static final PricingGrid.Resolution RESOLUTION = new PricingGrid.Resolution(0.05, 8, 40);
    private static final double FURTHEST = 8;
    private static final int WING_POINTS = 64;

    private final LocalVolatility volatility;
    private final Dupire dupire;
    private final double lowest;
    private final double highest;

    public ImpliedStdev(LocalVolatility volatility) {
        PricingGrid mesh = PricingGrid.forward(volatility, RESOLUTION);
        this.volatility = volatility;
        dupire = new Dupire(volatility, mesh, volatility.tau());
        lowest = edge(mesh, -1);
        highest = edge(mesh, 1);
    }

    private double edge(PricingGrid mesh, int direction) {
        double least = LEAST_PRICE * Math.min(volatility.stdev(0), 1);
        double edge = 0;
        for (int j = mesh.money() + direction; j >= 0 && j < mesh.y().length; j += direction) {
            double y = mesh.y()[j];
            if (Math.abs(y) > FURTHEST || !(timeValue(y) > least * Math.min(Math.exp(y), 1))) {
                break;
            }
            edge = y;
        }
        return edge;
    }

    private double timeValue(double y) {
        return dupire.at(volatility.tau(), y).timeValue();
    }

    public double at(double y) {
        double edge = Math.max(lowest, Math.min(highest, y));
        double stdev = Black.impliedStdev(edge, timeValue(edge));
        if (Double.isNaN(stdev)) {
            // So much variance that the price is at its upper bound to within the solver's error.
            return volatility.stdev(y);
        }
        if (edge == y) {
            return stdev;
        }
        double distance = Math.abs(edge) / stdev;
        double width = (y - edge) / WING_POINTS;
        for (int i = 0; i < WING_POINTS; i++) {
            distance += Math.abs(width) / volatility.stdev(edge + (i + 0.5) * width);
        }
        return Math.abs(y) / distance;
    }
}
