package io.rowlock.query.system;

import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ObjectFilter;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.Show;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** SHOW and DESCRIBE. Most forms are some columns of a system table under other names. */
public final class ShowStatements {
  private final Invocation invocation;
  private final VisibleCatalog visible;

  public ShowStatements(Invocation invocation) {
    this.invocation = invocation;
    this.visible = new VisibleCatalog(invocation);
  }

  public CompletableFuture<Result> run(Show show) {
    SystemTable definition = new ShowDefinitions(visible).find(show);
    return definition != null
        ? filtered(definition, Show.Filter.NONE)
        : ofCatalog(show).orElseGet(() -> ofServer(show));
  }

  private Optional<CompletableFuture<Result>> ofCatalog(Show show) {
    if (show instanceof Show.Databases databases) {
      return Optional.of(
          filtered(
              new Listing<SchemaDefinition>()
                  .name(headed("Database", databases.filter()), SchemaDefinition::name)
                  .of(visible::schemas),
              databases.filter()));
    } else if (show instanceof Show.Tables tables) {
      return Optional.of(filtered(tables(schema(tables.schema()), tables), tables.filter()));
    } else if (show instanceof Show.TableStatus status) {
      String schema = schema(status.schema());
      Listing<VisibleCatalog.Entry> listing =
          TableListings.tables(visible)
              .pick(
                  "Name=TABLE_NAME",
                  "Engine",
                  "Version",
                  "Row_format",
                  "Rows=TABLE_ROWS",
                  "Avg_row_length",
                  "Data_length",
                  "Max_data_length",
                  "Index_length",
                  "Data_free",
                  "Auto_increment",
                  "Create_time",
                  "Update_time",
                  "Check_time",
                  "Collation=TABLE_COLLATION",
                  "Checksum",
                  "Create_options",
                  "Comment=TABLE_COMMENT");
      return Optional.of(filtered(inSchema(listing, "Name", schema), status.filter()));
    } else if (show instanceof Show.Columns columns) {
      return Optional.of(filtered(columns(columns), columns.filter()));
    } else if (show instanceof Show.Indexes indexes) {
      Relation relation = visible.require(indexes.table()).relation();
      Listing<VisibleCatalog.IndexPart> listing =
          TableListings.statistics(visible)
              .pick(
                  "Table=TABLE_NAME",
                  "Non_unique",
                  "Key_name=INDEX_NAME",
                  "Seq_in_index",
                  "Column_name",
                  "Collation",
                  "Cardinality",
                  "Sub_part",
                  "Packed",
                  "Null=NULLABLE",
                  "Index_type",
                  "Comment",
                  "Index_comment",
                  "Visible=IS_VISIBLE",
                  "Expression");
      return Optional.of(
          filtered(
              listing.of(
                  () ->
                      relation instanceof TableDefinition table
                          ? VisibleCatalog.indexPartsOf(table)
                          : Stream.empty()),
              indexes.filter()));
    } else if (show instanceof Show.Routines routines) {
      Listing<VisibleCatalog.Routine> listing =
          RoutineListings.routines(visible)
              .pick(
                  "Db=ROUTINE_SCHEMA",
                  "Name=ROUTINE_NAME",
                  "Type=ROUTINE_TYPE",
                  "Language=EXTERNAL_LANGUAGE",
                  "Definer",
                  "Modified=LAST_ALTERED",
                  "Created",
                  "Security_type",
                  "Comment=ROUTINE_COMMENT",
                  "character_set_client",
                  "collation_connection",
                  "Database Collation=DATABASE_COLLATION");
      return Optional.of(
          filtered(
              listing.about(
                  "Db",
                  null,
                  filter -> routines.functions() ? Stream.empty() : visible.routines(filter)),
              routines.filter(),
              "Name"));
    } else if (show instanceof Show.Absent absent) {
      if (absent.kind() == Show.Absent.Kind.TRIGGERS || absent.kind() == Show.Absent.Kind.EVENTS) {
        visible.requireSchema(absent.schema());
      }
      return Optional.of(
          filtered(Listing.empty(headingsOf(absent.kind()).split(",", -1)), absent.filter()));
    }
    return Optional.empty();
  }

  private static String headingsOf(Show.Absent.Kind kind) {
    String origin = "character_set_client,collation_connection,Database Collation";
    return switch (kind) {
      case TRIGGERS -> "Trigger,Event,Table,Statement,Timing,Created,sql_mode,Definer," + origin;
      case EVENTS ->
          "Db,Name,Definer,Time zone,Type,Execute at,Interval value,Interval field,Starts,Ends,Status,Originator,"
              + origin;
      case PLUGINS -> "Name,Status,Type,Library,License";
      case PROFILES -> "Query_ID,Duration,Query";
      case BINARY_LOGS -> throw CatalogError.NO_BINARY_LOG.error();
      case BINARY_LOG_STATUS -> "File,Position,Binlog_Do_DB,Binlog_Ignore_DB,Executed_Gtid_Set";
      case REPLICAS -> "Server_Id,Host,Port,Source_Id,Replica_UUID";
      case REPLICA_STATUS -> "Replica_IO_State,Source_Host,Source_User,Source_Port";
    };
  }

  private CompletableFuture<Result> ofServer(Show show) {
    Listing<Map.Entry<String, String>> values =
        ServerListings.VALUES.pick("Variable_name", "Value=VARIABLE_VALUE");
    if (show instanceof Show.Variables variables) {
      return filtered(
          values.of(() -> ServerListings.variables(invocation, variables.global())),
          variables.filter());
    } else if (show instanceof Show.Status status) {
      return filtered(
          values.of(() -> ServerListings.status(invocation, status.global())), status.filter());
    } else if (show instanceof Show.ProcessList) {
      ConnectionListings connections = new ConnectionListings(invocation);
      return filtered(
          connections
              .processList()
              .pick("Id", "User", "Host", "db", "Command", "Time", "State", "Info")
              .of(connections::processes),
          Show.Filter.NONE);
    } else if (show instanceof Show.Warnings warnings) {
      return invocation.select(warnings(warnings.errorsOnly()), null, warnings.limit());
    } else if (show instanceof Show.WarningCount count) {
      String variable = count.errorsOnly() ? "error_count" : "warning_count";
      long number = warningsOf(count.errorsOnly()).size();
      return filtered(
          new Listing<Long>()
              .number("@@session." + variable, each -> each)
              .of(() -> Stream.of(number)),
          Show.Filter.NONE);
    } else if (show instanceof Show.Privileges) {
      return filtered(AccountListings.privileges(), Show.Filter.NONE);
    } else if (show instanceof Show.Grants grants) {
      return filtered(
          new AccountListings(invocation)
              .grantsOf(
                  Objects.requireNonNullElse(grants.account(), invocation.principal().account())),
          Show.Filter.NONE);
    } else if (show instanceof Show.Collations collations) {
      Listing<Collation> listing =
          ServerListings.COLLATIONS.pick(
              "Collation=COLLATION_NAME",
              "Charset=CHARACTER_SET_NAME",
              "Id",
              "Default=IS_DEFAULT",
              "Compiled=IS_COMPILED",
              "Sortlen",
              "Pad_attribute");
      return filtered(listing.of(() -> Collation.all().stream()), collations.filter());
    } else if (show instanceof Show.CharacterSets sets) {
      Listing<CharacterSet> listing =
          ServerListings.CHARACTER_SETS.pick(
              "Charset=CHARACTER_SET_NAME",
              "Description",
              "Default collation=DEFAULT_COLLATE_NAME",
              "Maxlen");
      return filtered(listing.of(() -> Stream.of(CharacterSet.values())), sets.filter());
    }
    Listing<String> engines =
        ServerListings.ENGINES.pick(
            "Engine", "Support", "Comment", "Transactions", "XA", "Savepoints");
    return filtered(engines.of(() -> Stream.of(TableListings.ENGINE)), Show.Filter.NONE);
  }

  /** LIKE is about the first column. */
  private CompletableFuture<Result> filtered(SystemTable table, Show.Filter filter) {
    return filtered(table, filter, table.columns().get(0).name());
  }

  private CompletableFuture<Result> filtered(
      SystemTable table, Show.Filter filter, String likeColumn) {
    Expression like = filter.like();
    return invocation.select(
        table,
        like == null
            ? filter.where()
            : Expression.call("like", Expression.column(likeColumn), like),
        null);
  }

  private String schema(@Nullable Name written) {
    return visible.requireSchema(written).name();
  }

  /** The heading of a list of names, which quotes the pattern. */
  private static String headed(String title, Show.Filter filter) {
    return filter.like() instanceof Expression.Literal like
        ? title + " (" + like.value().text() + ")"
        : title;
  }

  private SystemTable tables(String schema, Show.Tables show) {
    String heading = headed("Tables_in_" + schema, show.filter());
    Listing<VisibleCatalog.Entry> names =
        new Listing<VisibleCatalog.Entry>().name(heading, entry -> entry.name().name());
    return inSchema(
        show.full() ? names.text("Table_type", VisibleCatalog.Entry::type) : names,
        heading,
        schema);
  }

  private SystemTable inSchema(
      Listing<VisibleCatalog.Entry> listing, String nameColumn, String schema) {
    return listing.about(
        null,
        nameColumn,
        filter -> visible.entries(new ObjectFilter(schema, filter.name(), filter.condition())));
  }

  private SystemTable columns(Show.Columns show) {
    Listing<VisibleCatalog.Column> listing =
        show.full()
            ? ColumnListings.columns(visible)
                .pick(
                    "Field=COLUMN_NAME",
                    "Type=COLUMN_TYPE",
                    "Collation=COLLATION_NAME",
                    "Null=IS_NULLABLE",
                    "Key=COLUMN_KEY",
                    "Default=COLUMN_DEFAULT",
                    "Extra",
                    "Privileges",
                    "Comment=COLUMN_COMMENT")
            : ColumnListings.columns(visible)
                .pick(
                    "Field=COLUMN_NAME",
                    "Type=COLUMN_TYPE",
                    "Null=IS_NULLABLE",
                    "Key=COLUMN_KEY",
                    "Default=COLUMN_DEFAULT",
                    "Extra");
    VisibleCatalog.Entry entry = visible.require(show.table());
    return listing.of(() -> visible.columnsOf(entry));
  }

  private List<Warning> warningsOf(boolean errorsOnly) {
    return invocation.session().lastWarnings().stream()
        .filter(warning -> !errorsOnly || warning.level() == Warning.Level.ERROR)
        .toList();
  }

  private SystemTable warnings(boolean errorsOnly) {
    List<Warning> warnings = warningsOf(errorsOnly);
    return new Listing<Warning>()
        .text(
            "Level",
            warning ->
                warning.level().name().charAt(0)
                    + warning.level().name().substring(1).toLowerCase(Locale.ROOT))
        .number("Code", Warning::code)
        .text("Message", Warning::message)
        .of(warnings::stream);
  }
}
