package io.rowlock.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One answer of the HTTP port to a request whose every byte the test chooses. */
public record Http(int status, String head, String body) {
  /** With the right Host, unless one of the headers is another. */
  public static Http ask(int port, String methodAndPath, String... headers) throws IOException {
    return send(
        new Socket(InetAddress.getLoopbackAddress(), port), request(methodAndPath, headers));
  }

  public static String login(String user, String password) {
    return "Authorization: Basic "
        + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
  }

  static String request(String methodAndPath, String... headers) {
    boolean named = Stream.of(headers).anyMatch(header -> header.startsWith("Host:"));
    return methodAndPath
        + " HTTP/1.1\r\n"
        + (named ? "" : "Host: localhost:1\r\n")
        + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining())
        + "\r\n";
  }

  /** Closes the socket. */
  static Http send(Socket socket, String request) throws IOException {
    try (socket) {
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return parse(new String(socket.getInputStream().readAllBytes(), UTF_8));
    }
  }

  static Http parse(String response) throws IOException {
    String[] parts = response.split("\r\n\r\n", 2);
    if (parts.length < 2) {
      throw new IOException("Closed without an answer");
    }
    return new Http(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
  }

  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(body);
  }
}
