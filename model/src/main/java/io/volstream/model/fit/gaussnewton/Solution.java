package io.volstream.model.fit.gaussnewton;

/**
 * Where a minimisation ended.
 *
 * @param theta the unknowns
 * @param linearisation the last Gauss-Newton model, for the next minimisation to start with
 * @param iterations the steps taken
 * @param converged whether the tolerance was met
 */
@SuppressWarnings("ArrayRecordComponent")
public record Solution(double[] theta, Linearisation linearisation, int iterations, boolean converged) {}
