/** The file of a {@code LOAD DATA}: where it is kept, and how it is split into lines and fields. */
@NullMarked
package io.rowlock.query.load;

import org.jspecify.annotations.NullMarked;
