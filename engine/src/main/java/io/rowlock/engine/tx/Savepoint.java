package io.rowlock.engine.tx;

/** A point between two statements that a transaction can return to. */
public final class Savepoint {
  final Pending state;
  final int reservations;

  Savepoint(Pending state, int reservations) {
    this.state = state;
    this.reservations = reservations;
  }
}
