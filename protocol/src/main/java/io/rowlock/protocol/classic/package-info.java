/** The packets of MySQL's classic protocol. Integers are little-endian. */
@NullMarked
package io.rowlock.protocol.classic;

import org.jspecify.annotations.NullMarked;
