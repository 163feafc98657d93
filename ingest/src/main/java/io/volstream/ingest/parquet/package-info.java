/** Reads and writes Parquet files as plain tables. */
@NullMarked
package io.volstream.ingest.parquet;

import org.jspecify.annotations.NullMarked;
