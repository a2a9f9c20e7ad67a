/** Accounts: who may log in, and what they may do, through any protocol. */
@NullMarked
package io.rowlock.query.account;

import org.jspecify.annotations.NullMarked;
