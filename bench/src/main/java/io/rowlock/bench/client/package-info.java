/** One connection to a system under test, through its official client. */
@NullMarked
package io.rowlock.bench.client;

import org.jspecify.annotations.NullMarked;
