/** {@code rowlock backup}, {@code restore} and {@code check}. */
@NullMarked
package io.rowlock.tools.backup;

import org.jspecify.annotations.NullMarked;
