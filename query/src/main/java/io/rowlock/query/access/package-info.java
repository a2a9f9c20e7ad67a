/** What a statement must be allowed to do. */
@NullMarked
package io.rowlock.query.access;

import org.jspecify.annotations.NullMarked;
