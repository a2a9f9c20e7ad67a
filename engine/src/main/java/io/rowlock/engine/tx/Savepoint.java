package io.rowlock.engine.tx;

/** A point between two statements that a transaction can return to. */
public final class Savepoint {
  final PendingWrites state;
  final int reservations;

  Savepoint(PendingWrites state, int reservations) {
    this.state = state;
    this.reservations = reservations;
  }
}
