/** The {@code rowlock} command. */
@NullMarked
package io.rowlock.server.cli;

import org.jspecify.annotations.NullMarked;
