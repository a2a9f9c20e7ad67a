/** What a protocol's frontend is, and how many clients it takes. */
@NullMarked
package io.rowlock.frontend;

import org.jspecify.annotations.NullMarked;
