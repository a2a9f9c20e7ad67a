/** The values in a client's messages, as values of the query layer. */
@NullMarked
package io.rowlock.xplugin.data;

import org.jspecify.annotations.NullMarked;
