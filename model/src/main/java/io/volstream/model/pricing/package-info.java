/**
 * What a consumer does with a family: read it with {@link io.volstream.model.pricing.VolatilitySurface} and price
 * trades on it with {@link io.volstream.model.pricing.Pricer}. This package is API; those under it, which hold the
 * solvers, are not.
 */
@NullMarked
package io.volstream.model.pricing;

import org.jspecify.annotations.NullMarked;
