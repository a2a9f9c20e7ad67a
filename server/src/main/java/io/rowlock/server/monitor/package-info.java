/**
 * Watches a running database: logs what operators should know, ends idle transactions, and gathers
 * what the console and the metrics show. It knows nothing of HTTP.
 */
@NullMarked
package io.rowlock.server.monitor;

import org.jspecify.annotations.NullMarked;
