/** Carries the last surface to a new time and futures, and corrects it by the quotes that are new. */
@NullMarked
package io.volstream.model.filter;

import org.jspecify.annotations.NullMarked;
