/** The durable store: commits, snapshots, checkpoints and recovery. */
@NullMarked
package io.rowlock.engine.store;

import org.jspecify.annotations.NullMarked;
