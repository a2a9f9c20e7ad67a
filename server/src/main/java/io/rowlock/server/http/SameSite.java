package io.rowlock.server.http;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps other sites' pages out. A browser lends them its saved login and its place on this host:
 * directly, which shows in {@code Origin} or {@code Sec-Fetch-Site}, or by pointing their own name
 * at this address, which shows in {@code Host}. No name is ever looked up.
 */
final class SameSite {
  private static final Pattern HOST = Pattern.compile("(\\[[0-9a-f:.]+]|[\\w.-]+)(?::\\d{1,5})?");

  private final Set<String> names = new HashSet<>(Set.of("localhost"));

  SameSite(Collection<String> hostNames) {
    hostNames.forEach(name -> names.add(canonical(name.toLowerCase(Locale.ROOT))));
  }

  void require(ConsoleRequest request) {
    String authority =
        Objects.requireNonNullElse(request.header(HttpHeaderNames.HOST), "")
            .toLowerCase(Locale.ROOT);
    Matcher host = HOST.matcher(authority);
    if (!host.matches()) {
      throw new Refused(BAD_REQUEST, "The Host header is missing or malformed");
    }
    // Its port is not compared, since a tunnel or a container changes that.
    if (!isOwn(host.group(1), request)) {
      throw new Refused(
          FORBIDDEN,
          "This server is not called "
              + host.group(1)
              + ". If it should be, add that name to --http-hosts");
    }
    if (hasOtherOrigin(request, authority) || isFetchedByOtherSite(request)) {
      throw new Refused(FORBIDDEN, "Requests from another origin are refused");
    }
  }

  private boolean isOwn(String host, ConsoleRequest request) {
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(host);
    return names.contains(canonical(host))
        || (address != null
            && (address.isLoopbackAddress()
                || (request.reached() instanceof InetSocketAddress own
                    && address.equals(own.getAddress()))));
  }

  /** An https origin on a plain connection is a proxy's that ends TLS. */
  private static boolean hasOtherOrigin(ConsoleRequest request, String authority) {
    String origin = request.header(HttpHeaderNames.ORIGIN);
    return origin != null
        && !origin.equalsIgnoreCase("https://" + authority)
        && (request.peer().secure() || !origin.equalsIgnoreCase("http://" + authority));
  }

  /** A link to the page may be followed from anywhere: the linking site learns nothing by it. */
  private static boolean isFetchedByOtherSite(ConsoleRequest request) {
    String site = request.header("sec-fetch-site");
    boolean followsLink =
        request.path().equals("/") && "document".equals(request.header("sec-fetch-dest"));
    return site != null && !site.equals("same-origin") && !site.equals("none") && !followsLink;
  }

  private static String canonical(String host) {
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(host);
    return address == null ? host : address.getHostAddress();
  }
}
