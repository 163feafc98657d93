/**
 * The method of Albani, Ascher and Zubelli as they describe it, kept as a baseline. Not API.
 *
 * <p>It shares only the cleaning of quotes and the window of levels with the tuned method, and fits the whole family
 * afresh on every update.
 *
 * <ul>
 * <li>American quotes: Converted with a trinomial tree of 60 steps.
 * <li>Solver: Crank-Nicolson on y = −5 to 5, with Δy = 0.05 and Δτ near 0.01.
 * <li>Unknowns: a at each expiry and each node that the strikes span, up to y = ±1. One surface serves all futures:
 *     bilinear in σ, and flat outside.
 * <li>Misfit J: Unweighted squares of normalised calls; puts become calls by parity.
 * <li>Step: From the prior, min(2.5, J / (2‖∇J‖²)) along the gradient, projected onto the bounds on σ.
 * <li>Stop: When the normalised misfit is below 1.1 times --noise, or 0.00255 if that is more.
 * <li>α2: The discrepancy principle: 0.01, then 0.001, then 0.0001, each until the stop, 300 steps, or 30 steps that
 *     gain under 1%.
 * <li>α1, α3, α6: 0.01 α2, 0.1 α2 and 0.01 α2 Δs²/Δy². Norms are those of L², so each square counts for its cell's
 *     area.
 * <li>Futures: With --future-noise, α4 or α5: up to 10 alternations between the futures and 25 steps in a, then a
 *     fit from the prior.
 * </ul>
 *
 * <p>--alpha sets any weight in these units; its sixth is α6/Δs². Four departures keep the baseline fair:
 *
 * <ul>
 * <li>The gradient is the exact discrete adjoint, where the paper's is approximate.
 * <li>The step rule ignores the penalty, so a step is halved until the functional is below the highest of its last
 *     ten values.
 * <li>Prices between nodes are interpolated by a cubic, since a straight line would be out by more than the
 *     tolerance.
 * <li>α4 and α5 are the square of a price's noise over the future's. At the paper's value of 1, futures that are 5%
 *     off stay over 2% off.
 * </ul>
 */
@NullMarked
package io.volstream.model.fit.paper;

import org.jspecify.annotations.NullMarked;
