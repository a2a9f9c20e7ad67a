package io.rowlock.client;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;

/** Passes bytes between clients and a server on loopback, and can lose them. */
final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final int serverPort;
  private volatile boolean cutAtNextAnswer;

  Relay(int serverPort) throws IOException {
    this.serverPort = serverPort;
    daemon(this::accept);
  }

  String address() {
    return "127.0.0.1:" + listener.getLocalPort();
  }

  /** The server's next answer does not arrive, and the connection breaks instead. */
  void loseNextAnswer() {
    cutAtNextAnswer = true;
  }

  void cut() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
  }

  private boolean accept() throws IOException {
    while (true) {
      Socket client = listener.accept();
      Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
      sockets.addAll(List.of(client, server));
      daemon(() -> pump(client, server, false));
      daemon(() -> pump(server, client, true));
    }
  }

  private boolean pump(Socket from, Socket to, boolean answers) throws IOException {
    try (from;
        to) {
      byte[] bytes = new byte[8192];
      for (int count; (count = from.getInputStream().read(bytes)) >= 0; ) {
        if (answers && cutAtNextAnswer) {
          cutAtNextAnswer = false;
          break;
        }
        to.getOutputStream().write(bytes, 0, count);
      }
    }
    return true;
  }

  /** The work ends with the failure of its socket. */
  private static void daemon(Callable<Boolean> work) {
    Thread thread = new Thread(new FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
  }
}
