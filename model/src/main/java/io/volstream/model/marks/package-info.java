/**
 * The volatilities that people set. They are put on the level as it is published, after the filter and the fit, which
 * never hear of them.
 */
@NullMarked
package io.volstream.model.marks;

import org.jspecify.annotations.NullMarked;
