package io.rowlock.tools.transfer;

import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.Printable;
import io.rowlock.tools.Progress;
import io.rowlock.tools.notation.DecimalMark;
import io.rowlock.tools.notation.FileNotation;
import io.rowlock.tools.notation.FileSurvey;
import io.rowlock.tools.notation.Guess;
import io.rowlock.tools.notation.ValueType;
import io.rowlock.tools.source.BadInput;
import io.rowlock.tools.source.FileLayout;
import io.rowlock.tools.source.InputRow;
import io.rowlock.tools.source.RowScan;
import io.rowlock.tools.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Surveys a file, and says on standard error what it has concluded that the user did not say. */
record ImportPlanner(
    Source source, ImportTarget target, ImportFlags flags, boolean headerRowsGiven, Host host) {

  ImportPlan plan() throws IOException {
    FileLayout layout = source.layout();
    boolean documents =
        target.exists()
            ? target.kind() == ImportTarget.Kind.COLLECTION
            : layout == null || flags.collection;
    if (flags.collection && !documents) {
      throw new CommandException(
          ExitStatus.USAGE, target.name() + " is a table, so --collection does not apply");
    } else if (!flags.primaryKey.isEmpty() && (documents || target.exists())) {
      throw new CommandException(
          ExitStatus.USAGE, "--primary-key applies only when a table is made");
    }
    if (layout != null && layout.note() != null) {
      host.warn(layout.note());
    }
    if (target.kind() == ImportTarget.Kind.TABLE) {
      return intoTable(layout);
    } else if (layout == null) {
      return new ImportPlan(
          new DocumentEncoder(Map.of(), new FieldValues(FileNotation.PLAIN)), null);
    }
    return withGuessedTypes(layout, documents);
  }

  private ImportPlan intoTable(@Nullable FileLayout layout) throws IOException {
    if (target.columns().stream().allMatch(TableColumn::generated)) {
      throw new CommandException(
          ExitStatus.FAILED, target.name() + " has no column that can be written");
    }
    ColumnFinder matcher = new ColumnFinder(target.columns());
    if (layout != null) {
      checkHeader(layout, matcher);
    }
    FileSurvey survey = survey(matcher::typeOf);
    // Such a row is a bad one here, so whoever leaves those out, or has passed it, is not asked.
    if (layout != null && !headerRowsGiven && !flags.skipBadRows && flags.resumeAfter == 0) {
      survey.requireNoRowOfUnits(layout.guessed());
    }
    FieldValues values = new FieldValues(notationOf(survey, layout));
    noteEmptyStrings(
        survey,
        name -> {
          TableColumn column = matcher.find(name);
          return column != null && column.type() == ValueType.TEXT && column.nullable();
        });
    return new ImportPlan(
        new TableEncoder(target.columns(), values, flags.skipUnknownColumns), null);
  }

  private void checkHeader(FileLayout layout, ColumnFinder matcher) {
    List<TableColumn> absent = new ArrayList<>(target.columns());
    for (String name : namesIn(layout)) {
      TableColumn column = matcher.find(name);
      if (column == null && !flags.skipUnknownColumns) {
        throw new BadInput(layout.firstLine(), TableEncoder.unknown(name));
      }
      absent.remove(column);
    }
    absent.removeIf(TableColumn::generated);
    for (TableColumn column : absent) {
      if (!column.nullable() && !column.defaulted()) {
        throw new BadInput(
            layout.firstLine(),
            "the header lacks column " + column.name() + ", which has no default");
      }
    }
    if (!absent.isEmpty()) {
      host.warn(
          "not in the file, so left to their defaults: "
              + absent.stream().map(TableColumn::name).collect(Collectors.joining(", ")));
    }
  }

  private ImportPlan withGuessedTypes(FileLayout layout, boolean documents) throws IOException {
    for (String key : flags.primaryKey) {
      if (namesIn(layout).stream().noneMatch(key::equalsIgnoreCase)) {
        throw new CommandException(
            ExitStatus.FAILED,
            "--primary-key names "
                + Printable.quoted(key)
                + ", which is not in the header ("
                + String.join(", ", namesIn(layout))
                + ")");
      }
    }
    FileSurvey survey =
        survey(name -> documents && name.equals(DocumentEncoder.ID) ? ValueType.TEXT : null);
    if (!headerRowsGiven) {
      survey.requireNoRowOfUnits(layout.guessed());
    }
    FileNotation notation = notationOf(survey, layout);
    Map<String, ValueType> types = new HashMap<>();
    List<TableColumn> columns = new ArrayList<>();
    StringJoiner definition =
        new StringJoiner(", ", "CREATE TABLE " + target.name().sql() + " (", ")");
    for (String name : namesIn(layout)) {
      Guess guess = survey.guess(name, notation, documents);
      String why = survey.whyText(name, notation);
      if (guess.type() == ValueType.TEXT && why != null) {
        host.warn(why);
      }
      types.put(name, guess.type());
      boolean inKey = flags.primaryKey.stream().anyMatch(name::equalsIgnoreCase);
      columns.add(new TableColumn(name, guess.type(), !inKey, false, false));
      definition.add(SqlWriter.quoteName(name) + " " + guess.sql());
    }
    noteEmptyStrings(survey, name -> types.get(name) == ValueType.TEXT);
    if (documents) {
      return new ImportPlan(new DocumentEncoder(types, new FieldValues(notation)), null);
    }
    if (!flags.primaryKey.isEmpty()) {
      definition.add(
          flags.primaryKey.stream()
              .map(SqlWriter::quoteName)
              .collect(Collectors.joining(", ", "PRIMARY KEY (", ")")));
    }
    return new ImportPlan(
        new TableEncoder(columns, new FieldValues(notation), false), definition.toString());
  }

  /** A program that quotes every cell has no other way to write NULL. */
  private void noteEmptyStrings(FileSurvey survey, Predicate<String> isText) {
    survey
        .firstDoubtfulEmptyString(isText)
        .ifPresent(
            line ->
                host.warn(
                    "\"\" on line "
                        + line
                        + " is stored as the empty string; if it means no value, use --null ''"));
  }

  private FileSurvey survey(Function<String, @Nullable ValueType> knownTypes) throws IOException {
    FileSurvey survey = new FileSurvey(knownTypes);
    try (Progress progress = new Progress(host, "Surveying", "row", 0)) {
      RowScan rows = source.scan();
      long count = 0;
      for (InputRow row = rows.next(); row != null; row = rows.next()) {
        survey.add(row);
        progress.reach(++count);
      }
    }
    survey
        .repeatedHeader()
        .ifPresent(
            line ->
                host.warn(
                    "line "
                        + line
                        + " repeats the header, and counts as a row; import joined files one by one"));
    return survey;
  }

  private FileNotation notationOf(FileSurvey survey, @Nullable FileLayout layout) {
    DecimalMark mark =
        flags.decimal != null
            ? flags.decimal
            : survey.decimalMark(layout == null ? ',' : layout.delimiter());
    if (flags.decimal == null && mark == DecimalMark.COMMA) {
      host.warn("numbers are read with a decimal comma");
    } else if (flags.decimal == null && layout != null && layout.delimiter() != ',') {
      Optional.ofNullable(survey.doubtAboutPoint()).ifPresent(host::warn);
    }
    return new FileNotation(mark, flags.dateOrder != null ? flags.dateOrder : survey.dateOrder());
  }

  private static List<String> namesIn(FileLayout layout) {
    return layout.names().stream().filter(name -> !name.isEmpty()).toList();
  }
}
