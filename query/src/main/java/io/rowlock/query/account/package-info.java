/** Accounts: who may log in, and what they may do, through either protocol. */
@NullMarked
package io.rowlock.query.account;

import org.jspecify.annotations.NullMarked;
