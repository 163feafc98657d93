/** The Tikhonov functional of one sheet: the misfit of the prices, and the penalties. */
@NullMarked
package io.volstream.model.fit.tikhonov;

import org.jspecify.annotations.NullMarked;
