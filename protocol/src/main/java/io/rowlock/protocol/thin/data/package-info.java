/**
 * The values of the thin protocol: little-endian numbers, typed data objects, and complex objects
 * with the descriptions of their types. Nothing here loads a class that a value names.
 */
@NullMarked
package io.rowlock.protocol.thin.data;

import org.jspecify.annotations.NullMarked;
