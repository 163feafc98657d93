/** The series command. */
@NullMarked
package io.volstream.cli.series;

import org.jspecify.annotations.NullMarked;
