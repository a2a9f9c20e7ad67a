/**
 * Translates CRUD messages into the syntax trees that SQL is parsed into. It has no state, and any
 * thread may run it.
 */
@NullMarked
package io.rowlock.xplugin.crud;

import org.jspecify.annotations.NullMarked;
