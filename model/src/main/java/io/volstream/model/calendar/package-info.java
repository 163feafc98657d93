/** The days on which a product trades: one calendar for the filter, for a level that is carried, and for the pricer. */
@NullMarked
package io.volstream.model.calendar;

import org.jspecify.annotations.NullMarked;
