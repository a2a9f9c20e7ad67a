/** A client's connection: its messages in order, capabilities, compression and login. */
@NullMarked
package io.rowlock.xplugin.connection;

import org.jspecify.annotations.NullMarked;
