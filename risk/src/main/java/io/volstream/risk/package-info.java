/** A book's value and Greeks, scenarios, explained P&amp;L and value at risk. Start from {@link io.volstream.risk.Risk}. */
@NullMarked
package io.volstream.risk;

import org.jspecify.annotations.NullMarked;
