/** Starts Rowlock inside another program's JVM. The public types of this package are an API. */
@NullMarked
package io.rowlock.embedded;

import org.jspecify.annotations.NullMarked;
