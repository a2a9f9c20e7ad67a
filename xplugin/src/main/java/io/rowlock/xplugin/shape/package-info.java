/**
 * Recognises messages that differ from earlier ones only in their values, and gives them the same
 * statement, so that they are neither parsed, translated nor planned again.
 */
@NullMarked
package io.rowlock.xplugin.shape;

import org.jspecify.annotations.NullMarked;
