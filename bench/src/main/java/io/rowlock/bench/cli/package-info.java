/** The {@code rowlock bench} command. */
@NullMarked
package io.rowlock.bench.cli;

import org.jspecify.annotations.NullMarked;
