/** All that is learnt of a product, which outlives its quotes, its levels and its settings. Not API. */
@NullMarked
package io.volstream.model.product;

import org.jspecify.annotations.NullMarked;
