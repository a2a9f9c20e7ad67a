package io.rowlock.sql.parser;

import io.rowlock.sql.ast.TableOptions;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers the options of one {@code CREATE} or {@code ALTER TABLE}. */
final class TableOptionsParser {
  private static final Set<String> STORAGE_HINTS =
      ReservedWords.words(
          """
          ENGINE ROW_FORMAT KEY_BLOCK_SIZE AVG_ROW_LENGTH MAX_ROWS MIN_ROWS PACK_KEYS CHECKSUM
          DELAY_KEY_WRITE COMPRESSION STATS_PERSISTENT STATS_AUTO_RECALC STATS_SAMPLE_PAGES
          TABLESPACE STORAGE AUTOEXTEND_SIZE ENGINE_ATTRIBUTE SECONDARY_ENGINE_ATTRIBUTE
          """);

  /** Room for every parameter that Ignite has, with long names. */
  private static final int MAX_CACHE_PARAMETERS_LENGTH = 4096;

  private final Tokens in;
  private final CollationOptions collation = new CollationOptions();
  private final Map<String, String> storageHints = new HashMap<>();
  private final Map<String, String> cacheParameters = new HashMap<>();
  private @Nullable Long autoIncrement;
  private @Nullable String comment;

  TableOptionsParser(Tokens in) {
    this.in = in;
  }

  /** Takes one option, if one comes next. */
  boolean accept() {
    in.refuse("federated tables", "CONNECTION");
    if (in.accept("AUTO_INCREMENT")) {
      in.accept("=");
      autoIncrement = in.number();
    } else if (in.accept("COMMENT")) {
      in.accept("=");
      comment = in.string();
    } else if (in.atAny(STORAGE_HINTS)) {
      String name = in.next().key();
      in.accept("=");
      storageHints.put(name, in.at(Token.Kind.INTEGER) ? in.next().text() : in.wordOrString());
    } else if (in.at("DATA", "DIRECTORY") || in.at("INDEX", "DIRECTORY")) {
      String name = in.next().key() + " " + in.next().key();
      in.accept("=");
      storageHints.put(name, in.string());
    } else if (in.accept("PARTITION", "BY")) {
      storageHints.put("PARTITION BY", partitioning());
    } else if (in.thin() && in.accept("WITH")) {
      in.commaSeparated(this::cacheParameterText).forEach(this::addCacheParameters);
    } else {
      return collation.accept(in);
    }
    return true;
  }

  /** Passes over how rows are to be spread, which changes no result, and gives the method. */
  private String partitioning() {
    String method = partitionMethod("PARTITIONS");
    if (in.accept("SUBPARTITION", "BY")) {
      partitionMethod("SUBPARTITIONS");
    }
    if (in.at("(", "PARTITION")) {
      in.skipBracketed();
    }
    return method;
  }

  private String partitionMethod(String countKeyword) {
    in.accept("LINEAR");
    String method = in.peek().key();
    in.expectAny("HASH", "KEY", "RANGE", "LIST");
    if (!in.accept("COLUMNS") && in.accept("ALGORITHM", "=")) {
      in.expect(Token.Kind.INTEGER);
    }
    in.skipBracketed();
    if (in.accept(countKeyword)) {
      in.expect(Token.Kind.INTEGER);
    }
    return method;
  }

  /** One quoted {@code "k=v,k=v"}, or one unquoted {@code k=v}. */
  private String cacheParameterText() {
    String text = in.wordOrString();
    if (in.accept("=")) {
      return text + "=" + (in.at(Token.Kind.INTEGER) ? in.next().text() : in.wordOrString());
    }
    return text;
  }

  private void addCacheParameters(String text) {
    if (text.length() > MAX_CACHE_PARAMETERS_LENGTH) {
      throw SyntaxError.NAME_TOO_LONG.error(SyntaxError.excerpt(text));
    }
    for (String parameter : text.split(",", -1)) {
      if (!parameter.isBlank()) {
        String[] parts = parameter.split("=", 2);
        String key = parts[0].strip().toUpperCase(Locale.ROOT);
        if (cacheParameters.put(key, parts.length == 1 ? "true" : parts[1].strip()) != null) {
          throw SyntaxError.WRONG_USAGE.error(key, key);
        }
      }
    }
  }

  TableOptions result() {
    return new TableOptions(
        collation.result(), autoIncrement, comment, storageHints, cacheParameters);
  }
}
