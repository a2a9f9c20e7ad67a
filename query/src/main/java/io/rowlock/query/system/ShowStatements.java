package io.rowlock.query.system;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.Account;
import io.rowlock.query.account.AccountError;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.ProcedureDefinition;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.ddl.DefinitionError;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.Show;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.parser.SqlWriter;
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
    return ofCatalog(show)
        .or(() -> ofDefinition(show).map(table -> filtered(table, Show.Filter.NONE)))
        .orElseGet(() -> ofServer(show));
  }

  private Optional<CompletableFuture<Result>> ofCatalog(Show show) {
    if (show instanceof Show.Databases databases) {
      return Optional.of(
          filtered(
              CatalogListings.SCHEMATA.pick("Database=SCHEMA_NAME").of(visible::schemas),
              databases.filter()));
    } else if (show instanceof Show.Tables tables) {
      return Optional.of(filtered(tables(schema(tables.schema()), tables), tables.filter()));
    } else if (show instanceof Show.TableStatus status) {
      String schema = schema(status.schema());
      Listing<Relation> listing =
          CatalogListings.tables(invocation.database())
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
      return Optional.of(filtered(listing.of(() -> visible.relationsIn(schema)), status.filter()));
    } else if (show instanceof Show.Columns columns) {
      return Optional.of(filtered(columns(columns), columns.filter()));
    } else if (show instanceof Show.Indexes indexes) {
      Relation relation = visible.require(indexes.table());
      Listing<VisibleCatalog.IndexPart> listing =
          CatalogListings.STATISTICS.pick(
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
    }
    return Optional.empty();
  }

  private Optional<SystemTable> ofDefinition(Show show) {
    if (show instanceof Show.CreateDatabase create) {
      String name = schema(create.name());
      Collation collation =
          visible
              .schemas()
              .filter(each -> each.name().equals(name))
              .findFirst()
              .orElseThrow()
              .collation();
      return definition(
          "Database",
          name,
          "CREATE DATABASE "
              + (create.ifNotExists() ? "IF NOT EXISTS " : "")
              + SqlWriter.quoteName(name)
              + " DEFAULT CHARACTER SET "
              + collation.characterSet().sqlName()
              + " COLLATE "
              + collation);
    } else if (show instanceof Show.CreateTable create) {
      return definition(visible.require(create.name()));
    } else if (show instanceof Show.CreateView create) {
      Relation relation = visible.require(create.name());
      if (relation instanceof TableDefinition) {
        throw DefinitionError.WRONG_KIND.error(relation.name(), "VIEW");
      }
      return definition(relation);
    } else if (show instanceof Show.CreateProcedure create) {
      ObjectName name = invocation.resolve(create.name());
      ProcedureDefinition procedure = visible.catalog().procedure(name);
      if (procedure == null || !CatalogListings.mayRead(invocation.principal(), procedure)) {
        throw CatalogError.UNKNOWN_ROUTINE.error("PROCEDURE", name.name());
      }
      return definition("Procedure", procedure.name().name(), procedure.source());
    }
    return Optional.empty();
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
    } else if (show instanceof Show.Grants grants) {
      return filtered(
          grants(Objects.requireNonNullElse(grants.account(), invocation.principal().account())),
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
    return filtered(engines.of(() -> Stream.of(CatalogListings.ENGINE)), Show.Filter.NONE);
  }

  /** LIKE is about the first column. */
  private CompletableFuture<Result> filtered(SystemTable table, Show.Filter filter) {
    Expression like = filter.like();
    return invocation.select(
        table,
        like == null
            ? filter.where()
            : Expression.call("like", Expression.column(table.columns().get(0).name()), like),
        null);
  }

  private String schema(@Nullable Name written) {
    String name = invocation.resolveSchema(written);
    if (SystemSchemas.named(name).isEmpty()) {
      invocation.principal().requireAccessTo(name);
      if (visible.catalog().schema(Name.of(name)) == null) {
        throw CatalogError.UNKNOWN_SCHEMA.error(name);
      }
    }
    return name;
  }

  private SystemTable tables(String schema, Show.Tables show) {
    String pattern =
        show.filter().like() instanceof Expression.Literal like
            ? " (" + like.value().text() + ")"
            : "";
    Listing<Map.Entry<String, String>> names =
        new Listing<Map.Entry<String, String>>()
            .name("Tables_in_" + schema + pattern, Map.Entry::getKey);
    return (show.full() ? names.text("Table_type", Map.Entry::getValue) : names)
        .of(
            () ->
                Stream.concat(
                    visible
                        .relationsIn(schema)
                        .map(
                            relation ->
                                Map.entry(
                                    relation.name().name(),
                                    relation instanceof TableDefinition ? "BASE TABLE" : "VIEW")),
                    SystemTables.namesIn(schema).stream()
                        .map(name -> Map.entry(name, "SYSTEM VIEW"))));
  }

  private SystemTable columns(Show.Columns show) {
    Listing<VisibleCatalog.Column> listing =
        show.full()
            ? CatalogListings.COLUMNS.pick(
                "Field=COLUMN_NAME",
                "Type=COLUMN_TYPE",
                "Collation=COLLATION_NAME",
                "Null=IS_NULLABLE",
                "Key=COLUMN_KEY",
                "Default=COLUMN_DEFAULT",
                "Extra",
                "Privileges",
                "Comment=COLUMN_COMMENT")
            : CatalogListings.COLUMNS.pick(
                "Field=COLUMN_NAME",
                "Type=COLUMN_TYPE",
                "Null=IS_NULLABLE",
                "Key=COLUMN_KEY",
                "Default=COLUMN_DEFAULT",
                "Extra");
    ObjectName name = invocation.resolve(show.table());
    if (SystemTables.find(invocation, name) != null) {
      return listing.of(() -> visible.describedColumnsOf(name));
    }
    Relation relation = visible.require(show.table());
    return listing.of(() -> visible.columnsOf(relation));
  }

  private Optional<SystemTable> definition(Relation relation) {
    if (relation instanceof TableDefinition table) {
      return definition(
          "Table",
          table.name().name(),
          CreateStatements.of(table, CatalogListings.nextAutoValue(invocation.database(), table)));
    }
    invocation.principal().require(Privilege.SHOW_VIEW, relation.name());
    return definition(
        "View", relation.name().name(), CreateStatements.of((ViewDefinition) relation));
  }

  private static Optional<SystemTable> definition(String kind, String name, String statement) {
    return Optional.of(
        new Listing<String>()
            .name(kind, text -> name)
            .longText("Create " + kind, text -> text)
            .of(() -> Stream.of(statement)));
  }

  private SystemTable warnings(boolean errorsOnly) {
    List<Warning> warnings = List.copyOf(invocation.session().lastWarnings());
    return new Listing<Warning>()
        .text(
            "Level",
            warning ->
                warning.level().name().charAt(0)
                    + warning.level().name().substring(1).toLowerCase(Locale.ROOT))
        .number("Code", Warning::code)
        .text("Message", Warning::message)
        .of(
            () ->
                warnings.stream()
                    .filter(warning -> !errorsOnly || warning.level() == Warning.Level.ERROR));
  }

  private SystemTable grants(AccountName name) {
    if (!name.equals(invocation.principal().account())) {
      invocation.principal().require(Privilege.SELECT, new ObjectName("mysql", "user"));
    }
    Account account = invocation.database().accounts().find(name);
    if (account == null) {
      throw AccountError.NO_SUCH_GRANT.error(name.user(), name.host());
    }
    return new Listing<String>()
        .longText("Grants for " + name.user() + "@" + name.host(), line -> line)
        .of(() -> account.describeGrants().stream());
  }
}
