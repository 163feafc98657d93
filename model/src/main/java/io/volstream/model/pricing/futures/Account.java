package io.volstream.model.pricing.futures;

/** Takes what the solvers find some payoffs to be exposed to, and turns it into Greeks. */
public interface Account {
    /** Takes so many units of the exposure to one future. */
    void add(double units, Exposure exposure);

    /** Takes the derivatives of options on one future less another: by both futures, and by their correlation. */
    void addSpread(Underlying first, Underlying second, double crossGamma, double byCorrelation);
}
