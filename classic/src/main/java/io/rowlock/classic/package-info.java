/** MySQL's classic protocol, which JDBC, the mysql client and most other drivers speak. */
@NullMarked
package io.rowlock.classic;

import org.jspecify.annotations.NullMarked;
