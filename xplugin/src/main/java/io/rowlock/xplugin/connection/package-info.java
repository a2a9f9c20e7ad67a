/** A client's connection: reading frames in order, time-outs, capabilities, TLS and login. */
@NullMarked
package io.rowlock.xplugin.connection;

import org.jspecify.annotations.NullMarked;
