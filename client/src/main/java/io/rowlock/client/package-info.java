/**
 * A Java client for the thin protocol, with the transactions of Ignite's IEP-34. Start at {@link
 * RowlockClient}. The public types of this package are its whole API.
 */
@NullMarked
package io.rowlock.client;

import org.jspecify.annotations.NullMarked;
