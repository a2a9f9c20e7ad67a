/**
 * Reads rows from CSV, TSV and JSON files as people save them. What a file does not settle ends the
 * command with a message that names the flag which does.
 */
@NullMarked
package io.rowlock.tools.source;

import org.jspecify.annotations.NullMarked;
