package io.rowlock.xplugin.statement;

import io.rowlock.query.session.Database;
import io.rowlock.xplugin.crud.DocumentIds;
import io.rowlock.xplugin.shape.Shapes;

/**
 * What the X sessions of one server share. Thread-safe.
 *
 * @param shapes those of each event loop
 */
public record SharedState(Database database, DocumentIds documentIds, ThreadLocal<Shapes> shapes) {

  public SharedState(Database database) {
    this(
        database,
        new DocumentIds(
            database.globals(), database.clock().instant(), database.store().lastCommit()),
        ThreadLocal.withInitial(Shapes::new));
  }
}
