/** Europeans, Americans and implied volatilities, by finite differences. Not API. */
@NullMarked
package io.volstream.model.pricing.vanilla;

import org.jspecify.annotations.NullMarked;
