/** The HTTP port: {@code /health}, {@code /metrics}, and the console's page and data. */
@NullMarked
package io.rowlock.server.http;

import org.jspecify.annotations.NullMarked;
