package io.rowlock.xplugin.crud;

import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.table.TableError;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.value.ValueError;
import io.rowlock.xplugin.error.XError;
import java.util.List;

/**
 * A statement, and what its reply depends on.
 *
 * @param ofDocuments whether it came as a CRUD message of the DOCUMENT model
 * @param parameterCount how many arguments it takes
 * @param generatedIds those that it gives its documents
 */
public record Command(
    Kind kind,
    boolean ofDocuments,
    Statement statement,
    int parameterCount,
    List<String> generatedIds) {
  /** The message that it came as. */
  public enum Kind {
    SQL,
    FIND,
    INSERT,
    UPDATE,
    DELETE
  }

  public static Command ofSql(Parser.Parsed parsed) {
    return new Command(Kind.SQL, false, parsed.statement(), parsed.parameterCount(), List.of());
  }

  /** A failure of the statement, in the words of documents where the protocol has them. */
  public QueryException reword(QueryException error, boolean prepared) {
    if (!ofDocuments) {
      return error;
    }
    ErrorCode code = error.code();
    if (code == CatalogError.UNKNOWN_COLUMN) {
      String message = error.getMessage();
      return message.endsWith("'having clause'")
          ? XError.BAD_EXPRESSION.error("Invalid expression in grouping criteria")
          : XError.NOT_A_COLLECTION.error(message.substring(0, message.lastIndexOf(" in '")));
    } else if (code == ValueError.BAD_NULL) {
      return XError.REQUIRED_FIELD_MISSING.error();
    } else if (code == TableError.DUPLICATE_KEY && kind == Kind.INSERT && !prepared) {
      return XError.DUPLICATE_DOCUMENT.error();
    } else if (code == JsonError.INVALID_ARGUMENT_TEXT && kind == Kind.UPDATE) {
      return XError.BAD_UPDATE.error(
          "Invalid data for update operation on document collection table");
    }
    return error;
  }
}
