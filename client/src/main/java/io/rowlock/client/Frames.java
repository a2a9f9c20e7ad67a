package io.rowlock.client;

import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.util.function.Consumer;

/** A socket as a stream of messages, each after its little-endian length. */
final class Frames {
  /** Past this, the peer is taken not to speak the protocol. */
  private static final int MAX_BYTES = 256 << 20;

  private final DataInputStream in;
  private final OutputStream out;

  Frames(Socket socket) throws IOException {

    this.in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    this.out = socket.getOutputStream();
  }

  /** The message, with its length, ready to be written. */
  static WireWriter frame(Consumer<WireWriter> message) {
    WireWriter frame = new WireWriter();
    int length = frame.beginLength();
    message.accept(frame);
    return frame.endLength(length);
  }

  /** Any thread. */
  synchronized void write(WireWriter frame) throws IOException {
    out.write(frame.array(), 0, frame.size());
  }

  /** One thread. */
  WireReader read() throws IOException {
    int length = Integer.reverseBytes(in.readInt());
    if (length <= 0 || length > MAX_BYTES) {
      throw new IOException("The server sent a message of " + length + " bytes");
    }
    byte[] message = in.readNBytes(length);
    if (message.length < length) {
      throw new EOFException("The server's last message was cut short");
    }
    return new WireReader(message);
  }
}
