/**
 * Every cache is a table, and every table a cache. This package finds the table behind a cache's
 * id, and makes the tables of new caches.
 */
@NullMarked
package io.rowlock.thinclient.cache;

import org.jspecify.annotations.NullMarked;
