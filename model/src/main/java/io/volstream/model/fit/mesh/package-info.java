/** The discretisation of a sheet: knots, nodes and time steps. */
@NullMarked
package io.volstream.model.fit.mesh;

import org.jspecify.annotations.NullMarked;
