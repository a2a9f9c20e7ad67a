package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Definition.MaintainTables.Operation;
import io.rowlock.sql.ast.QualifiedName;
import java.util.List;

/**
 * {@code ANALYZE}, {@code CHECK}, {@code CHECKSUM}, {@code OPTIMIZE} and {@code REPAIR TABLE}. The
 * options that say how thorough to be are passed over, since a check is always whole.
 */
record MaintenanceParser(Tokens in) {
  Definition statement() {
    Operation operation = Operation.valueOf(in.next().key());
    in.acceptAny("NO_WRITE_TO_BINLOG", "LOCAL");
    if (!in.acceptAny("TABLE", "TABLES") && !in.thin()) {
      throw in.unexpected();
    }
    List<QualifiedName> tables = in.commaSeparated(in::qualifiedName);
    if (in.peek(1).key().equals("HISTOGRAM")) {
      throw Tokens.unsupported("histograms");
    }
    if (operation == Operation.CHECKSUM && in.accept("QUICK")) {
      return new Definition.MaintainTables(Operation.CHECKSUM_QUICK, tables);
    }
    boolean more = operation != Operation.ANALYZE && operation != Operation.OPTIMIZE;
    while (more) {
      more =
          in.acceptAny("QUICK", "FAST", "MEDIUM", "EXTENDED", "CHANGED", "USE_FRM")
              || in.accept("FOR", "UPGRADE");
    }
    return new Definition.MaintainTables(operation, tables);
  }
}
