/** Chooses the sheets, grids, noise and weights of a functional from the quotes. */
@NullMarked
package io.volstream.model.fit.planning;

import org.jspecify.annotations.NullMarked;
