/** One client's connection: its bytes both ways, its deadlines and its requests. */
@NullMarked
package io.rowlock.frontend.connection;

import org.jspecify.annotations.NullMarked;
