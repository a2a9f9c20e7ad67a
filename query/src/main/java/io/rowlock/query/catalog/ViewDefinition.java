package io.rowlock.query.catalog;

import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Query;
import java.util.List;

/**
 * A view.
 *
 * @param columns the names of its columns
 * @param sourceColumns what the query called them when the view was made, by which they are found
 *     again if a {@code *} in the query has grown since
 * @param defaultSchema where the query's unqualified names are
 */
public record ViewDefinition(
    ObjectName name,
    List<String> columns,
    List<String> sourceColumns,
    Query query,
    String defaultSchema,
    Definition.CreateView.Algorithm algorithm,
    AccountName definer,
    Definition.Security security,
    Definition.CreateView.CheckOption checkOption)
    implements Relation {
  public ViewDefinition {
    columns = List.copyOf(columns);
    sourceColumns = List.copyOf(sourceColumns);
  }
}
