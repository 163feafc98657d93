/** The normalised Dupire equation, with its exact discrete adjoint and tangents. Not API. */
@NullMarked
package io.volstream.model.kernel.pde;

import org.jspecify.annotations.NullMarked;
