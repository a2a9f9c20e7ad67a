package io.rowlock.protocol.frame;

/**
 * One message, not yet parsed.
 *
 * @param type the last byte of its header, for a protocol that gives that a meaning
 */
public record Frame(int type, byte[] payload) {}
