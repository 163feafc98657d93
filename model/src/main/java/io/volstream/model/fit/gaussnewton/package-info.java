/** Minimises the functional of a sheet. */
@NullMarked
package io.volstream.model.fit.gaussnewton;

import org.jspecify.annotations.NullMarked;
