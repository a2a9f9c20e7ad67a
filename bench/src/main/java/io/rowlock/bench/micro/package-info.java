/** JMH benchmarks of single parts. {@code rowlock bench micro} runs them. */
@NullMarked
package io.rowlock.bench.micro;

import org.jspecify.annotations.NullMarked;
