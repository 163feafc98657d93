/** American options on a driftless future under a flat volatility. This package is not API. */
@NullMarked
package io.volstream.model.kernel.american;

import org.jspecify.annotations.NullMarked;
