/**
 * How a request ends, in a reply or a refusal, and what it may wait for first: earlier requests,
 * and memory for its reply.
 */
@NullMarked
package io.rowlock.thinclient.reply;

import org.jspecify.annotations.NullMarked;
