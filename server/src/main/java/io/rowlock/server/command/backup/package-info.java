/** {@code rowlock backup}, {@code restore} and {@code check}. */
@NullMarked
package io.rowlock.server.command.backup;

import org.jspecify.annotations.NullMarked;
