/** A level's futures, each with its own dynamics, and what a solver must offer for a payoff on them. Not API. */
@NullMarked
package io.volstream.model.pricing.futures;

import org.jspecify.annotations.NullMarked;
