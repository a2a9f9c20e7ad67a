/** The server's certificate, and the start of TLS on a connection. */
@NullMarked
package io.rowlock.frontend.tls;

import org.jspecify.annotations.NullMarked;
