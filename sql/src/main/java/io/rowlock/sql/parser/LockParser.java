package io.rowlock.sql.parser;

import io.rowlock.sql.ast.AccountCommand;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Statement;
import java.util.List;
import java.util.Set;

/** {@code LOCK TABLES}, {@code UNLOCK TABLES} and {@code FLUSH}, which can lock them too. */
record LockParser(Tokens in) {
  private static final Set<String> KINDS_OF_LOG =
      ReservedWords.words("BINARY ENGINE ERROR GENERAL RELAY SLOW");

  SessionCommand lockOrUnlock() {
    String verb = in.next().key();
    if (in.inProcedure()) {
      throw SyntaxError.NOT_IN_PROCEDURE.error(verb);
    }
    in.refuse(verb + " INSTANCE", "INSTANCE");
    in.expectAny("TABLES", "TABLE");
    return verb.equals("LOCK")
        ? new SessionCommand.LockTables(in.commaSeparated(this::tableLock))
        : new SessionCommand.UnlockTables();
  }

  Statement flush() {
    in.expect("FLUSH");
    in.acceptAny("NO_WRITE_TO_BINLOG", "LOCAL");
    if (in.acceptAny("TABLES", "TABLE")) {
      List<QualifiedName> tables =
          in.atIdentifier() ? in.commaSeparated(in::qualifiedName) : List.of();
      in.refuse("FLUSH TABLES ... FOR EXPORT", "FOR", "EXPORT");
      return in.accept("WITH", "READ", "LOCK")
          ? new SessionCommand.FlushWithReadLock(tables)
          : new SessionCommand.Flush();
    }
    return in.commaSeparated(this::flushed).contains("PRIVILEGES")
        ? new AccountCommand.FlushPrivileges()
        : new SessionCommand.Flush();
  }

  private SessionCommand.TableLock tableLock() {
    QualifiedName name = in.qualifiedName();
    String alias = in.at("READ") || in.at("WRITE") || in.at("LOW_PRIORITY") ? null : in.alias();
    if (in.accept("READ")) {
      in.accept("LOCAL");
      return new SessionCommand.TableLock(name, alias, false);
    }
    in.accept("LOW_PRIORITY");
    in.expect("WRITE");
    return new SessionCommand.TableLock(name, alias, true);
  }

  private String flushed() {
    String word = in.peek().key();
    if (in.atAny(KINDS_OF_LOG)) {
      in.expect(word, "LOGS");
    } else {
      in.expectAny("PRIVILEGES", "LOGS", "STATUS", "HOSTS", "USER_RESOURCES", "OPTIMIZER_COSTS");
    }
    return word;
  }
}
