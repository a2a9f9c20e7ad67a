/**
 * Turns a logical tree into the cheapest plan that it can find, and keeps plans for statements that
 * come again.
 */
@NullMarked
package io.rowlock.query.optimize;

import org.jspecify.annotations.NullMarked;
