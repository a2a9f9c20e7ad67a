/** What a client does once it has logged in: statements, prepared statements and cursors. */
@NullMarked
package io.rowlock.xplugin.statement;

import org.jspecify.annotations.NullMarked;
