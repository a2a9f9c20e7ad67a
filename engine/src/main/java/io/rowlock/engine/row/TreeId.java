package io.rowlock.engine.row;

/** Names one ordered tree. A tree exists from its first row until it is dropped. */
public record TreeId(long value) {}
