/** The two ways in which a request ends: a reply or a refusal. */
@NullMarked
package io.rowlock.thinclient.reply;

import org.jspecify.annotations.NullMarked;
