/**
 * The write-ahead log: numbered commits as checksummed records in preallocated files. It does not
 * know what a commit holds.
 */
@NullMarked
package io.rowlock.engine.log;

import org.jspecify.annotations.NullMarked;
