/** Europeans, digitals, Americans, barriers and implied volatilities, by finite differences. Not API. */
@NullMarked
package io.volstream.model.pricing.pde;

import org.jspecify.annotations.NullMarked;
