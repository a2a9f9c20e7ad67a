/**
 * What the families of functions are made with: the registry, a call's arguments, and their values.
 */
@NullMarked
package io.rowlock.sql.function.call;

import org.jspecify.annotations.NullMarked;
