/** {@code rowlock sql}: the interactive shell, and scripts. */
@NullMarked
package io.rowlock.tools.shell;

import org.jspecify.annotations.NullMarked;
