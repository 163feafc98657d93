/** The one place that decides what a future is worth, from its ticks, its neighbours and its options. Not API. */
@NullMarked
package io.volstream.model.futures;

import org.jspecify.annotations.NullMarked;
