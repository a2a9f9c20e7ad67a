/** Changes to the catalog. Each statement is one transaction, so it happens whole or not at all. */
@NullMarked
package io.rowlock.query.ddl;

import org.jspecify.annotations.NullMarked;
