/** Not an API. In the jar, the server and its libraries lie below this package. */
@NullMarked
package io.rowlock.embedded.internal;

import org.jspecify.annotations.NullMarked;
