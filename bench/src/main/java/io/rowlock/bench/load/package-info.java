/** The workloads, and the loop that drives and measures them. */
@NullMarked
package io.rowlock.bench.load;

import org.jspecify.annotations.NullMarked;
