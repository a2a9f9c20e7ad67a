/** Writes result sets and notices. All of it belongs to a connection's event loop. */
@NullMarked
package io.rowlock.xplugin.reply;

import org.jspecify.annotations.NullMarked;
