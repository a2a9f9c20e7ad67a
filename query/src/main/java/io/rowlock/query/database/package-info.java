/** Puts the query layer together over a store. */
@NullMarked
package io.rowlock.query.database;

import org.jspecify.annotations.NullMarked;
