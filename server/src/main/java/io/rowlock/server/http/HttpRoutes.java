package io.rowlock.server.http;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.METHOD_NOT_ALLOWED;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE;
import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE;
import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_URI_TOO_LONG;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.rowlock.engine.store.Store;
import io.rowlock.query.account.Principal;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks a request and finds what answers it. Thread-safe. */
record HttpRoutes(Store store, SameSite sameSite, Logins logins, Console console) {
  private static final Pattern END =
      Pattern.compile("/api/connections/(\\d{1,18})/transactions/(\\d{1,18})/end");

  private record Route(HttpMethod method, Function<Principal, CompletableFuture<Answer>> handler) {}

  /** Throws a {@link Refused}, or fails with one. */
  CompletableFuture<Answer> answer(ConsoleRequest request) {
    requireWellFormed(request);
    if (request.path().equals("/health")) {
      // It tells nothing of the data, and probes call a server by any name.
      requireMethod(request, HttpMethod.GET);
      return CompletableFuture.completedFuture(
          store.hasStopped()
              ? Answer.text(SERVICE_UNAVAILABLE, "Writes are stopped until the server is restarted")
              : Answer.text(OK, "OK"));
    }
    sameSite.require(request);
    Route route = find(request);
    requireMethod(request, route.method);
    if (HttpUtil.getContentLength(request.message(), 0L) > 0
        || HttpUtil.isTransferEncodingChunked(request.message())) {
      throw new Refused(REQUEST_ENTITY_TOO_LARGE, "No request has a body");
    }
    return logins.logIn(request).thenCompose(route.handler);
  }

  private Route find(ConsoleRequest request) {
    String path = request.path();
    Matcher end = END.matcher(path);
    if (end.matches()) {
      String run = request.header(Console.RUN_HEADER);
      return new Route(
          HttpMethod.POST,
          asker ->
              console.end(asker, run, Long.parseLong(end.group(1)), Long.parseLong(end.group(2))));
    }
    return new Route(
        HttpMethod.GET,
        switch (path) {
          case "/metrics" -> console::metrics;
          case "/api/overview" -> console::overview;
          case "/" -> viewer -> console.file("index.html", "text/html");
          case "/console.css" -> viewer -> console.file("console.css", "text/css");
          case "/icon.svg" -> viewer -> console.file("icon.svg", "image/svg+xml");
          case "/console.js", "/dom.js", "/chart.js", "/waits.js" ->
              viewer -> console.file(path.substring(1), "text/javascript");
          default -> throw new Refused(NOT_FOUND, "Not Found");
        });
  }

  private static void requireWellFormed(ConsoleRequest request) {
    Throwable fault = request.message().decoderResult().cause();
    if (fault instanceof TooLongHttpLineException) {
      throw new Refused(
          REQUEST_URI_TOO_LONG,
          "A request line may have " + HttpFrontend.MAX_LINE_BYTES + " bytes");
    }
    if (fault instanceof TooLongHttpHeaderException) {
      throw new Refused(
          REQUEST_HEADER_FIELDS_TOO_LARGE,
          "Headers may have " + HttpFrontend.MAX_HEADER_BYTES + " bytes");
    }
    if (fault != null) {
      throw new Refused(BAD_REQUEST, "Bad Request");
    }
  }

  private static void requireMethod(ConsoleRequest request, HttpMethod wanted) {
    HttpMethod method = request.message().method();
    if (!wanted.equals(method.equals(HttpMethod.HEAD) ? HttpMethod.GET : method)) {
      throw new Refused(
          Answer.text(METHOD_NOT_ALLOWED, "Method Not Allowed")
              .with(HttpHeaderNames.ALLOW, wanted.name()));
    }
  }
}
