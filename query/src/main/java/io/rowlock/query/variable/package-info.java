/** System variables: which there are, and their global and session values. */
@NullMarked
package io.rowlock.query.variable;

import org.jspecify.annotations.NullMarked;
