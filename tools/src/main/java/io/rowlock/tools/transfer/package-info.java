/** {@code rowlock import} and {@code export}. */
@NullMarked
package io.rowlock.tools.transfer;

import org.jspecify.annotations.NullMarked;
