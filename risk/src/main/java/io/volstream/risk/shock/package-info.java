/** Moves a family's futures, smiles and time, and finds the local volatility that goes with them. Not API. */
@NullMarked
package io.volstream.risk.shock;

import org.jspecify.annotations.NullMarked;
