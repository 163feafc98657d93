/** The one check that a file's strikes, premiums and futures are in one unit. This package is internal. */
@NullMarked
package io.volstream.ingest.units;

import org.jspecify.annotations.NullMarked;
