package io.rowlock.query.account;

/**
 * The other end of a connection.
 *
 * @param address its IP address, or {@code localhost} on the Unix socket
 * @param local whether it is on this host
 * @param secure whether it uses TLS or the Unix socket
 */
public record Peer(String address, boolean local, boolean secure) {
  /** As error messages and USER() show it. */
  public String host() {
    return local ? "localhost" : address;
  }
}
