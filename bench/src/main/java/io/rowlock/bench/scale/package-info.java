/** Measures a server with a small heap on data far beyond it. */
@NullMarked
package io.rowlock.bench.scale;

import org.jspecify.annotations.NullMarked;
