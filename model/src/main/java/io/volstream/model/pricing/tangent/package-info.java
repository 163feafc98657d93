/** Turns derivatives by a sheet's local volatility into those by Black's volatility, with no fit. Not API. */
@NullMarked
package io.volstream.model.pricing.tangent;

import org.jspecify.annotations.NullMarked;
