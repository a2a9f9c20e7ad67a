/**
 * SQL, type and index queries. They run in the query layer's sessions; this package adds what only
 * Ignite's SQL has: the tables of query entities, {@code _KEY} and {@code _VAL}, and writes to
 * them.
 */
@NullMarked
package io.rowlock.thinclient.sql;

import org.jspecify.annotations.NullMarked;
