/**
 * What the commands other than {@code serve} share: their streams, exit statuses, progress lines
 * and output files. Each family of commands has a package below this one.
 */
@NullMarked
package io.rowlock.tools;

import org.jspecify.annotations.NullMarked;
