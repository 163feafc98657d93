/** Shares one fit among the free cores. */
@NullMarked
package io.volstream.model.kernel.parallel;

import org.jspecify.annotations.NullMarked;
