package io.rowlock.query.session;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.TransactionControl;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.parser.StatementShape;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;

/** Parses SQL, and remembers the trees of short queries and writes. Thread-safe. */
public final class StatementCache {
  /** Longer text is parsed on a worker, and not kept. */
  private static final int MAX_SHORT_LENGTH = 8 * 1024;

  private static final long MAX_CACHED_CHARACTERS = 256 * 1024;

  private record Key(String sql, Syntax syntax) {}

  private final Executor workers;
  private final Cache<Key, Parser.Parsed> trees =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_CACHED_CHARACTERS)
          .<Key, Parser.Parsed>weigher((key, tree) -> key.sql.length())
          .build();

  public StatementCache(Executor workers) {
    this.workers = workers;
  }

  /** Whether it is of a kind that comes again and again, and cannot hold a password. */
  public static boolean mayKeep(Statement statement) {
    return statement instanceof Query
        || statement instanceof Write
        || statement instanceof TransactionControl;
  }

  CompletableFuture<Parser.Parsed> parse(
      String sql, Syntax syntax, Reservation memory, ScheduledExecutorService home) {
    if (sql.length() > MAX_SHORT_LENGTH) {
      return parseLong(sql, syntax, memory, home);
    }
    return CompletableFuture.completedFuture(parseShort(sql, syntax));
  }

  /**
   * Null if the text has no {@link StatementShape}, or a fault, which is for parsing it to report.
   */
  @Nullable StatementText byShape(String sql, Syntax syntax) {
    try {
      StatementShape shape =
          sql.length() > MAX_SHORT_LENGTH ? null : StatementShape.of(sql, syntax);
      if (shape == null) {
        return null;
      }
      List<Constant> arguments = new ArrayList<>(shape.literals().size());
      shape
          .literals()
          .forEach(literal -> arguments.add(new Constant(literal.value(), literal.type())));
      return new StatementText(parseShort(shape.template(), syntax).statement(), arguments, sql);
    } catch (QueryException fault) {
      return null;
    }
  }

  private Parser.Parsed parseShort(String sql, Syntax syntax) {
    Key key = new Key(sql, syntax);
    Parser.Parsed parsed = trees.getIfPresent(key);
    if (parsed == null) {
      parsed = Parser.parse(sql, syntax);
      if (mayKeep(parsed.statement())) {
        trees.put(key, parsed);
      }
    }
    return parsed;
  }

  /** Counts the tokens, waits for their memory, and afterwards keeps only that of the tree. */
  private CompletableFuture<Parser.Parsed> parseLong(
      String sql, Syntax syntax, Reservation memory, ScheduledExecutorService home) {
    long before = memory.bytes();
    return CompletableFuture.supplyAsync(() -> Parser.countTokens(sql, syntax), workers)
        .thenComposeAsync(
            tokens ->
                memory.growWhenFree(before + (long) Parser.PARSING_BYTES_PER_TOKEN * tokens, home),
            home)
        .thenApplyAsync(granted -> Parser.parse(sql, syntax), workers)
        .whenCompleteAsync(
            (tree, failure) ->
                memory.resize(
                    Math.min(memory.bytes(), before + (failure == null ? tree.treeBytes() : 0))),
            home);
  }
}
