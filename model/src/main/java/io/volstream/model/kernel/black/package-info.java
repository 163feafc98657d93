/** Black's formula and its inverse, in prices divided by the future. This package is not API. */
@NullMarked
package io.volstream.model.kernel.black;

import org.jspecify.annotations.NullMarked;
