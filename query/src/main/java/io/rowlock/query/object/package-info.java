/**
 * Data objects as SQL sees them: the registry of binary types, conversions to and from SQL values
 * and JSON, and the functions by which a table looks inside the objects that it stores.
 */
@NullMarked
package io.rowlock.query.object;

import org.jspecify.annotations.NullMarked;
