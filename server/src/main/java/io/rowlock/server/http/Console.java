package io.rowlock.server.http;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.GONE;
import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rowlock.query.account.Principal;
import io.rowlock.server.monitor.Metrics;
import io.rowlock.server.monitor.Monitor;
import io.rowlock.server.monitor.Overview;
import io.rowlock.server.monitor.OverviewReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an account that has logged in is served. All the work is done off the event loops. */
final class Console {
  /** Holds {@link Overview#run}. No form and no other site's script can send it. */
  static final String RUN_HEADER = "Rowlock-Run";

  private final Monitor monitor;
  private final Executor reader;

  // For the reader's thread, which loads their libraries.
  private @Nullable OverviewReader survey;
  private @Nullable ObjectMapper json;

  Console(Monitor monitor, Executor reader) {
    this.monitor = monitor;
    this.reader = reader;
  }

  CompletableFuture<Answer> file(String name, String type) {
    return read(
        () -> {
          try (InputStream in = requireNonNull(Console.class.getResourceAsStream(name), name)) {
            return Answer.ok(type + "; charset=utf-8", in.readAllBytes());
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
        });
  }

  CompletableFuture<Answer> metrics(Principal viewer) {
    return read(() -> Answer.ok(Metrics.CONTENT_TYPE, Metrics.scrape(monitor, viewer)));
  }

  CompletableFuture<Answer> overview(Principal viewer) {
    return read(
        () -> {
          if (survey == null || json == null) {
            survey = new OverviewReader(monitor);
            json = new ObjectMapper();
          }
          try {
            return Answer.ok("application/json", json.writeValueAsBytes(survey.take(viewer)));
          } catch (JsonProcessingException failure) {
            throw new UncheckedIOException(failure);
          }
        });
  }

  CompletableFuture<Answer> end(
      Principal asker, @Nullable String run, long connection, long transaction) {
    if (run == null) {
      throw new Refused(BAD_REQUEST, "The " + RUN_HEADER + " header is missing");
    }
    if (!run.equals(monitor.run())) {
      throw new Refused(GONE, "The server has restarted since that transaction was shown");
    }
    String name = "Transaction " + transaction;
    return monitor
        .end(asker, connection, transaction)
        .thenApply(
            ending ->
                switch (ending) {
                  case ROLLED_BACK -> Answer.text(OK, name + " has been rolled back");
                  case GONE -> Answer.text(GONE, name + " had already ended");
                  case NOT_ALLOWED ->
                      Answer.text(
                          FORBIDDEN, "Ending another user's transaction needs the SUPER privilege");
                });
  }

  private CompletableFuture<Answer> read(Supplier<Answer> work) {
    return CompletableFuture.supplyAsync(work, reader);
  }
}
