package io.volstream.model.fit.mesh;

import io.volstream.model.clean.CleanSmile;

/** The paper's a0 for one price surface, as a volatility. */
public interface PriorSurface {
    /** Returns the prior local volatility at log-moneyness y between the time {@code start} and a smile's expiry. */
    double sigma(double start, CleanSmile smile, double y);
}
