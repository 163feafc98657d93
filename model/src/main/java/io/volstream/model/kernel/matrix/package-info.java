/** Small dense blocks and the symmetric band matrices made of them. Not API. */
@NullMarked
package io.volstream.model.kernel.matrix;

import org.jspecify.annotations.NullMarked;
