/** The paper's five-parameter local volatility, as a prior that is fitted to the quotes. Not API. */
@NullMarked
package io.volstream.model.fit.prior;

import org.jspecify.annotations.NullMarked;
