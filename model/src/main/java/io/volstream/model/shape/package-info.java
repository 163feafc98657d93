/** A smile's shape where it is not quoted, from its neighbours and the product's past, and how sure that is. Not API. */
@NullMarked
package io.volstream.model.shape;

import org.jspecify.annotations.NullMarked;
