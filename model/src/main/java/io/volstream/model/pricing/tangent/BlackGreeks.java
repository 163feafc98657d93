package io.volstream.model.pricing.tangent;

/** How an undiscounted European moves while its smile is held in Black's volatility. */
public interface BlackGreeks {
    /** Returns the volatility times the root of the time; 0 if there is no time value. */
    double stdev();

    /** Returns the derivative of the price by Black's stdev. */
    double vega();

    double callDelta();

    double gamma();

    /** Returns the time value once only a share of the time is left. */
    double timeValue(double shareLeft);
}
