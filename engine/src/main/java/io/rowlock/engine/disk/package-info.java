/** The one interface through which the engine reaches its files, and the failures it reports. */
@NullMarked
package io.rowlock.engine.disk;

import org.jspecify.annotations.NullMarked;
