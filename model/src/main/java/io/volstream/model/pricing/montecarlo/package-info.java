/** Asians and spreads, by Monte Carlo. Not API. */
@NullMarked
package io.volstream.model.pricing.montecarlo;

import org.jspecify.annotations.NullMarked;
