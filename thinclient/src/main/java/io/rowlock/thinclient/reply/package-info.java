/** How a request ends, in a response or a refusal, and its place behind earlier requests. */
@NullMarked
package io.rowlock.thinclient.reply;

import org.jspecify.annotations.NullMarked;
