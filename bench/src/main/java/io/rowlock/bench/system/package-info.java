/** The systems that are compared, each as a process of its own on loopback. */
@NullMarked
package io.rowlock.bench.system;

import org.jspecify.annotations.NullMarked;
