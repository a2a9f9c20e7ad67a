/** The top of the query layer: it opens a database, and runs statements of every family. */
@NullMarked
package io.rowlock.query.database;

import org.jspecify.annotations.NullMarked;
