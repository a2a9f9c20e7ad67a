/** The lock table: shared and exclusive locks on keys, fair queues and deadlock detection. */
@NullMarked
package io.rowlock.engine.lock;

import org.jspecify.annotations.NullMarked;
