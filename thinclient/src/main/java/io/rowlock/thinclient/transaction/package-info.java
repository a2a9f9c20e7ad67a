/**
 * Runs cache operations in the engine's transactions: alone, or in one of the six modes of IEP-34.
 *
 * <p>An operation is written once, against {@link io.rowlock.thinclient.transaction.Entries}, and
 * each mode supplies its own kind. It is the body of an engine step, so it may be started several
 * times.
 */
@NullMarked
package io.rowlock.thinclient.transaction;

import org.jspecify.annotations.NullMarked;
