/** {@code rowlock import} and {@code export}. */
@NullMarked
package io.rowlock.server.command.transfer;

import org.jspecify.annotations.NullMarked;
