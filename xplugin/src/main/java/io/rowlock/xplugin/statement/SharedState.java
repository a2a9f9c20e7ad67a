package io.rowlock.xplugin.statement;

import io.rowlock.query.session.Database;
import io.rowlock.xplugin.crud.DocumentIds;
import io.rowlock.xplugin.shape.Shapes;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * What the X sessions of one server share. Thread-safe.
 *
 * @param preparedCount how many statements they have prepared in all
 * @param shapes those of each event loop
 */
public record SharedState(
    Database database,
    DocumentIds documentIds,
    AtomicInteger preparedCount,
    ThreadLocal<Shapes> shapes) {
  public SharedState(Database database) {
    this(
        database,
        new DocumentIds(database.globals(), database.clock().instant()),
        new AtomicInteger(),
        ThreadLocal.withInitial(Shapes::new));
  }
}
