package io.rowlock.sql.value;

/**
 * The constants that {@link Value} inherits. Were they its own, two threads that first touched it
 * and a variant at the same moment could each wait for the other's class to be initialised.
 */
interface ValueConstants {
  Value NULL = new Value.Null();
  Value TRUE = new Value.Int(1);
  Value FALSE = new Value.Int(0);
}
