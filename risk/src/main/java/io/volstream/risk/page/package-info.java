/** Draws a report as one page. Not API. */
@NullMarked
package io.volstream.risk.page;

import org.jspecify.annotations.NullMarked;
