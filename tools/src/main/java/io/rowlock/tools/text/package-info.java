/** Decodes the bytes of files and scripts, strictly, into lines of text. */
@NullMarked
package io.rowlock.tools.text;

import org.jspecify.annotations.NullMarked;
