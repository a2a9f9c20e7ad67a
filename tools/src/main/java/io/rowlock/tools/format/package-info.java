/** Writes result sets as aligned tables, CSV, TSV and JSON. */
@NullMarked
package io.rowlock.tools.format;

import org.jspecify.annotations.NullMarked;
