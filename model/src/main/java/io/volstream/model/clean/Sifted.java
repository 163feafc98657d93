package io.volstream.model.clean;

import java.util.List;

/**
 * What one step of cleaning made of a chain's quotes.
 *
 * @param kept what goes on to the next step
 * @param verdicts the outcome of each quote that is not simply used
 */
record Sifted<T>(List<T> kept, List<Verdict> verdicts) {}
