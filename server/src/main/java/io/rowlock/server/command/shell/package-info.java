/** {@code rowlock sql}: the interactive shell, and scripts. */
@NullMarked
package io.rowlock.server.command.shell;

import org.jspecify.annotations.NullMarked;
