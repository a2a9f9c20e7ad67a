/** Window functions, their frames, and the operator that works them out. */
@NullMarked
package io.rowlock.query.exec.window;

import org.jspecify.annotations.NullMarked;
