/** What a method of calibration takes and gives. The paper's method and the tuned one implement it. */
@NullMarked
package io.volstream.model.fit;

import org.jspecify.annotations.NullMarked;
