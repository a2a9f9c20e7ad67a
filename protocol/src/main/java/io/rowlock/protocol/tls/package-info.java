/** TLS on a port that also serves plain clients. */
@NullMarked
package io.rowlock.protocol.tls;

import org.jspecify.annotations.NullMarked;
