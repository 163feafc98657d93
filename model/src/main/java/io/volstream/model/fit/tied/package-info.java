/** The paper's family of levels that are tied both ways, which serves a calibration that does not carry. Not API. */
@NullMarked
package io.volstream.model.fit.tied;

import org.jspecify.annotations.NullMarked;
