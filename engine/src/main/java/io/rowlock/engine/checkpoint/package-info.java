/** Makes versions durable in the data file, so that the log before them can go. */
@NullMarked
package io.rowlock.engine.checkpoint;

import org.jspecify.annotations.NullMarked;
