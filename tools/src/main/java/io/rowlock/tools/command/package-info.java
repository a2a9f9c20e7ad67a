/** Puts the tools on a command line. */
@NullMarked
package io.rowlock.tools.command;

import org.jspecify.annotations.NullMarked;
