/**
 * Values as bytes: keys, rows and spill records. Keys and rows are stored, so their layouts never
 * change.
 */
@NullMarked
package io.rowlock.sql.codec;

import org.jspecify.annotations.NullMarked;
