package io.rowlock.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.util.Map;

/** A response. Each one carries the headers that keep browsers from doing anything else with it. */
record Answer(
    HttpResponseStatus status, String contentType, byte[] body, Map<CharSequence, String> headers) {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  static Answer ok(String contentType, byte[] body) {
    return new Answer(HttpResponseStatus.OK, contentType, body, Map.of());
  }

  static Answer text(HttpResponseStatus status, String line) {
    return new Answer(status, "text/plain; charset=utf-8", (line + "\n").getBytes(UTF_8), Map.of());
  }

  Answer with(CharSequence header, String value) {
    return new Answer(status, contentType, body, Map.of(header, value));
  }

  FullHttpResponse toResponse() {
    FullHttpResponse response =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, contentType)
        .setInt(HttpHeaderNames.CONTENT_LENGTH, body.length)
        .set(HttpHeaderNames.CONNECTION, "close")
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, POLICY)
        .set("x-content-type-options", "nosniff")
        .set("cross-origin-resource-policy", "same-origin")
        .set("cross-origin-opener-policy", "same-origin");
    headers.forEach(response.headers()::set);
    return response;
  }
}
