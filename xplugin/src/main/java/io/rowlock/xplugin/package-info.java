/** The X Protocol frontend. {@link io.rowlock.xplugin.XFrontend} is its only entry. */
@NullMarked
package io.rowlock.xplugin;

import org.jspecify.annotations.NullMarked;
