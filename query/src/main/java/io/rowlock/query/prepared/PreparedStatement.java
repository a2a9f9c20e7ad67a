package io.rowlock.query.prepared;

import io.rowlock.sql.ast.Statement;

/**
 * A statement that a client has prepared.
 *
 * @param details whatever else its frontend needs in order to run it
 * @param sizeBytes those of the request that prepared it
 * @param heapBytes what its text, its tree and its details take
 */
public record PreparedStatement<D>(Statement statement, D details, int sizeBytes, long heapBytes) {}
