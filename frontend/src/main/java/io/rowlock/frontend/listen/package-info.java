/** Ports and sockets, and the accepting of clients on them. */
@NullMarked
package io.rowlock.frontend.listen;

import org.jspecify.annotations.NullMarked;
