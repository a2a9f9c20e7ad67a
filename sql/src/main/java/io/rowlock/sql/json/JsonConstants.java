package io.rowlock.sql.json;

/**
 * The constants that {@link JsonValue} inherits. Were they its own, two threads that first touched
 * it and a variant at the same moment could each wait for the other's class to be initialised.
 */
interface JsonConstants {
  JsonValue NULL = new JsonValue.Null();
  JsonValue TRUE = new JsonValue.Bool(true);
  JsonValue FALSE = new JsonValue.Bool(false);
}
