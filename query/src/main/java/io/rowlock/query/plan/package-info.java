/**
 * From the syntax tree to operators: names are resolved, types found, and indexes and join orders
 * chosen. SQL of both dialects and X Protocol CRUD all come through here.
 */
@NullMarked
package io.rowlock.query.plan;

import org.jspecify.annotations.NullMarked;
