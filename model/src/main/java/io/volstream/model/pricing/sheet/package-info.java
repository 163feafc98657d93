/** Reads, bumps and blends a sheet's local volatility. Not API. */
@NullMarked
package io.volstream.model.pricing.sheet;

import org.jspecify.annotations.NullMarked;
