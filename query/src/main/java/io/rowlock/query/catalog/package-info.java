/** What schemas, tables, views and procedures exist, and how that is stored. */
@NullMarked
package io.rowlock.query.catalog;

import org.jspecify.annotations.NullMarked;
