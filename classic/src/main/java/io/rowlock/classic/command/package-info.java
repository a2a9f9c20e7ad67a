/** The commands of a client that has logged in. */
@NullMarked
package io.rowlock.classic.command;

import org.jspecify.annotations.NullMarked;
