/** The commands of the {@code mysqlx} namespace. */
@NullMarked
package io.rowlock.xplugin.admin;

import org.jspecify.annotations.NullMarked;
