/** Order statistics, and the bounds beyond which a price is not believed. Not API. */
@NullMarked
package io.volstream.model.kernel.statistics;

import org.jspecify.annotations.NullMarked;
