/** The handshake, and the proof of a password. */
@NullMarked
package io.rowlock.classic.login;

import org.jspecify.annotations.NullMarked;
