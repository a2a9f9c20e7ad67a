package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Assignment;
import io.rowlock.sql.ast.FileSyntax;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.ast.Write.MergeClause;
import io.rowlock.sql.ast.Write.OnDuplicate;
import io.rowlock.sql.ast.Write.Source;

/** Prints the statements that change rows. */
final class WriteWriter {
  private final SqlText out;
  private final ExpressionWriter expressions;
  private final QueryWriter queries;

  WriteWriter(SqlText out) {
    this.out = out;
    this.expressions = new ExpressionWriter(out);
    this.queries = new QueryWriter(out);
  }

  void write(Write write) {
    if (write instanceof Write.Insert insert && insert.source() instanceof Source.FromFile file) {
      load(insert, file);
    } else if (write instanceof Write.Insert insert) {
      insert(insert);
    } else if (write instanceof Write.Update update) {
      update(update);
    } else if (write instanceof Write.Delete delete) {
      delete(delete);
    } else {
      merge((Write.Merge) write);
    }
    out.list(" returning ", write.returning(), queries::item);
  }

  private void insert(Write.Insert insert) {
    OnDuplicate onDuplicate = insert.onDuplicate();
    out.add(
        onDuplicate instanceof OnDuplicate.Replace
            ? "replace"
            : onDuplicate instanceof OnDuplicate.Upsert ? "merge" : "insert");
    out.addIf(insert.ignore(), " ignore")
        .add(" into ")
        .name(insert.table())
        .names(insert.columns());
    if (onDuplicate instanceof OnDuplicate.Upsert upsert) {
      out.addIf(!upsert.key().isEmpty(), " key").names(upsert.key());
    }
    if (insert.source() instanceof Source.Rows values) {
      out.list(" values ", values.rows(), expressions::bracketedList);
    } else {
      // The brackets keep a join from taking the ON of ON DUPLICATE KEY for its own.
      out.add(" ");
      queries.bracketed(((Source.FromQuery) insert.source()).query());
    }
    if (onDuplicate instanceof OnDuplicate.Assign assign) {
      out.alias(assign.rowAlias()).names(assign.columnAliases());
      out.list(" on duplicate key update ", assign.assignments(), this::assignment);
    }
  }

  private void load(Write.Insert insert, Source.FromFile file) {
    out.add("load data local infile ").string(file.name());
    out.addIf(!insert.ignore(), " replace").add(" into table ").name(insert.table());
    if (file.characterSet() != null) {
      out.add(" character set ").string(file.characterSet().sqlName());
    }
    FileSyntax format = file.format();
    expressions.clause(" fields terminated by ", format.fieldEnd());
    expressions.clause(" enclosed by ", format.quote());
    expressions.clause(" escaped by ", format.escape());
    expressions.clause(" lines starting by ", format.lineStart());
    expressions.clause(" terminated by ", format.lineEnd());
    out.add(" ignore " + format.skippedLines() + " lines ");
    expressions.bracketedList(file.fields());
    out.list(" set ", file.assignments(), this::assignment);
  }

  private void update(Write.Update update) {
    queries.commonTables(update.with());
    out.add("update ");
    queries.hints(update.hints());
    out.addIf(update.ignore(), "ignore ");
    queries.tables(update.tables());
    out.list(" set ", update.assignments(), this::assignment);
    expressions.clause(" where ", update.where());
    queries.orderAndLimit(update.orderBy(), update.limit());
  }

  private void delete(Write.Delete delete) {
    queries.commonTables(delete.with());
    out.add("delete ");
    queries.hints(delete.hints());
    out.addIf(delete.ignore(), "ignore ")
        .list("", delete.targets(), out::name)
        .addIf(!delete.targets().isEmpty(), " ")
        .add("from ");
    queries.tables(delete.from());
    expressions.clause(" where ", delete.where());
    queries.orderAndLimit(delete.orderBy(), delete.limit());
  }

  private void merge(Write.Merge merge) {
    out.add("merge into ");
    queries.tables(merge.target());
    out.add(" using ");
    queries.factor(merge.source());
    expressions.clause(" on ", merge.on());
    merge.clauses().forEach(this::mergeClause);
  }

  private void mergeClause(MergeClause clause) {
    out.add(clause instanceof MergeClause.InsertUnmatched ? " when not matched" : " when matched");
    expressions.clause(" and ", clause.condition());
    if (clause instanceof MergeClause.InsertUnmatched insert) {
      out.add(" then insert").names(insert.columns()).add(" values ");
      expressions.bracketedList(insert.values());
    } else if (clause instanceof MergeClause.UpdateMatched update) {
      out.list(" then update set ", update.assignments(), this::assignment);
    } else {
      out.add(" then delete");
    }
  }

  private void assignment(Assignment assignment) {
    expressions.write(assignment.column());
    expressions.clause(" = ", assignment.value());
  }
}
