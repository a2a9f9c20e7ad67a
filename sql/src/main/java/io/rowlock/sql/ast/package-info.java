/**
 * The syntax tree that SQL text and X Protocol CRUD messages are both translated into.
 *
 * <p>Nodes are immutable records with structural equality, and nothing in them is resolved against
 * the catalog. A null component means that the clause is absent.
 */
@NullMarked
package io.rowlock.sql.ast;

import org.jspecify.annotations.NullMarked;
