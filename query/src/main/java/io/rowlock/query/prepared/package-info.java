/** A session's prepared statements and their cursors, for any protocol. */
@NullMarked
package io.rowlock.query.prepared;

import org.jspecify.annotations.NullMarked;
