/** The JSON functions. */
@NullMarked
package io.rowlock.query.function.document;

import org.jspecify.annotations.NullMarked;
