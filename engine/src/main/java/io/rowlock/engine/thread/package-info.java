/** The threads that do what is too long for an event loop. */
@NullMarked
package io.rowlock.engine.thread;

import org.jspecify.annotations.NullMarked;
