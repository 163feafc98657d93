/** Judges the fit, and says of each expiry what is known and how well. Not API. */
@NullMarked
package io.volstream.model.publish;

import org.jspecify.annotations.NullMarked;
