/**
 * INSERT, UPDATE, DELETE and MERGE at run time. Each reads and locks all of its input before it
 * changes a row.
 */
@NullMarked
package io.rowlock.query.modify;

import org.jspecify.annotations.NullMarked;
