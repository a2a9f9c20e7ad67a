/** How a statement fails. Each layer declares its own codes; frontends map them to their wire. */
@NullMarked
package io.rowlock.sql.error;

import org.jspecify.annotations.NullMarked;
