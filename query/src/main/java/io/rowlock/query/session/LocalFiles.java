package io.rowlock.query.session;

import java.util.concurrent.CompletableFuture;

/**
 * How {@code LOAD DATA LOCAL} gets a file from the client. A frontend that can fetch one sets this
 * on its {@link Session}. Every method is called on the session's thread, and the futures must
 * complete there.
 */
@FunctionalInterface
public interface LocalFiles {
  /** Asks the client for the file that the running statement names. */
  Transfer open(String name);

  /** A file on its way from the client. */
  interface Transfer {
    /**
     * The next piece, of any size, or an empty one at the end. The statement keeps the array. It
     * asks for one piece at a time, so the frontend can hold the client back in between.
     */
    CompletableFuture<byte[]> read();

    /**
     * Says that the statement wants no more, at the file's end or before it, perhaps while a read
     * is unanswered. It is called once, before the statement ends. What the client still sends is
     * for the frontend to discard.
     */
    void close();
  }
}
