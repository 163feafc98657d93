/** Moves a level to another spot or a later time. Not API. */
@NullMarked
package io.volstream.model.pricing.spot;

import org.jspecify.annotations.NullMarked;
