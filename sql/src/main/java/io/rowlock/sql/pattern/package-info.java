/** LIKE and regular expressions, matched in bounded time and memory whatever a client sends. */
@NullMarked
package io.rowlock.sql.pattern;

import org.jspecify.annotations.NullMarked;
