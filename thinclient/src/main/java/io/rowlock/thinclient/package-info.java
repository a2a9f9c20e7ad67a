/**
 * The frontend for Apache Ignite 2's thin clients. {@link io.rowlock.thinclient.ThinFrontend} is
 * the way in. From the bottom up: {@code reply}, {@code value}, {@code cache}, {@code transaction},
 * {@code dispatch}, then {@code operation} and {@code sql}, and {@code connection}.
 */
@NullMarked
package io.rowlock.thinclient;

import org.jspecify.annotations.NullMarked;
