/** Functions of text and byte strings: building, searching, matching, encoding and hashing. */
@NullMarked
package io.rowlock.sql.function.text;

import org.jspecify.annotations.NullMarked;
