/** Constant-maturity volatilities through time, as rows. This package is internal. */
@NullMarked
package io.volstream.publisher.series;

import org.jspecify.annotations.NullMarked;
