/** From raw quotes to normalised European prices, each with its noise or the reason why it is not used. Not API. */
@NullMarked
package io.volstream.model.clean;

import org.jspecify.annotations.NullMarked;
