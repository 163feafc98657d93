/** The command that reports a book's risk. */
@NullMarked
package io.volstream.cli.risk;

import org.jspecify.annotations.NullMarked;
