/** The data file as checksummed runs of pages, and the account of which pages are in use. */
@NullMarked
package io.rowlock.engine.page;

import org.jspecify.annotations.NullMarked;
