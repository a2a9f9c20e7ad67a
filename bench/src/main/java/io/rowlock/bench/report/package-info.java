/** Measurements as a table, as JSON and as a chart. */
@NullMarked
package io.rowlock.bench.report;

import org.jspecify.annotations.NullMarked;
