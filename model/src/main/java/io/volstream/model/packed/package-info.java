/** Prices as few bytes: each is written as its change from one that the reader already has. */
@NullMarked
package io.volstream.model.packed;

import org.jspecify.annotations.NullMarked;
