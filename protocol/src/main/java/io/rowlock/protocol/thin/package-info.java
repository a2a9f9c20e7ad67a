/**
 * The messages of Apache Ignite 2's thin-client protocol, versions 1.0 to 1.7, for servers and
 * clients.
 *
 * <p>In the layouts, numbers are little-endian, {@code obj} is a data object, {@code str} one that
 * is a string or null, {@code n × (...)} an {@code i32} count and that many items, and {@code
 * [...]} is not always there. Codecs read and write the inside of a frame: its length is the
 * caller's.
 */
@NullMarked
package io.rowlock.protocol.thin;

import org.jspecify.annotations.NullMarked;
