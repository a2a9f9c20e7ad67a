/** The JSON functions. */
@NullMarked
package io.rowlock.sql.function.document;

import org.jspecify.annotations.NullMarked;
