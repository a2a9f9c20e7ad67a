package io.rowlock.server.fuzz;

import java.util.List;

/** Something that reads a client's bytes. Whatever {@link #read} throws is a finding. */
interface Target {
  /** Good inputs, from which the fuzzer starts. */
  List<byte[]> seeds();

  /** Reads the input as the server would, and swallows only the reader's own clear error. */
  void read(byte[] input);

  static void require(boolean condition, String promise) {
    if (!condition) {
      throw new AssertionError(promise);
    }
  }
}
