/**
 * Connections and SQL sessions: the state that lasts between statements, whichever the protocol.
 */
@NullMarked
package io.rowlock.query.session;

import org.jspecify.annotations.NullMarked;
