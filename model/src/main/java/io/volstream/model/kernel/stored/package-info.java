/** The bytes in which calibration state is stored. Not API. */
@NullMarked
package io.volstream.model.kernel.stored;

import org.jspecify.annotations.NullMarked;
