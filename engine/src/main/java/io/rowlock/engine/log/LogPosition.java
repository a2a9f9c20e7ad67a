package io.rowlock.engine.log;

/** A place between two records of the log. */
public record LogPosition(long segment, long offset) {}
