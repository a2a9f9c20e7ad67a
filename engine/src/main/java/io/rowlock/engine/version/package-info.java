/** The published states of the store, and when what they no longer reach may be freed. */
@NullMarked
package io.rowlock.engine.version;

import org.jspecify.annotations.NullMarked;
