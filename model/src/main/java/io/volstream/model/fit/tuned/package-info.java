/** The default method: the warm update of one level, damped by the last. Not API. */
@NullMarked
package io.volstream.model.fit.tuned;

import org.jspecify.annotations.NullMarked;
