/** The default method: the warm update of a family's levels, and their coupling. */
@NullMarked
package io.volstream.model.fit.tuned;

import org.jspecify.annotations.NullMarked;
