/** How the keys and values of a cache lie in the rows of its table. */
@NullMarked
package io.rowlock.query.layout;

import org.jspecify.annotations.NullMarked;
