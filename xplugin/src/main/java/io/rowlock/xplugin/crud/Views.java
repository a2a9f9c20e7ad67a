package io.rowlock.xplugin.crud;

import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Query;
import io.rowlock.xplugin.error.XError;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Translates the three messages about views. */
public final class Views {
  private Views() {}

  public static Definition create(XCrud.CreateView view) {
    return new Definition.CreateView(
        Trees.name(view.getCollection()),
        view.getReplaceExisting()
            ? Definition.CreateView.Mode.CREATE_OR_REPLACE
            : Definition.CreateView.Mode.CREATE,
        view.getColumnList(),
        query(view.getStmt()),
        algorithm(view.getAlgorithm()),
        definer(view.getDefiner()),
        security(view.getSecurity()),
        view.hasCheck() ? check(view.getCheck()) : Definition.CreateView.CheckOption.NONE);
  }

  public static Definition modify(XCrud.ModifyView view) {
    if (!view.hasStmt()) {
      throw XError.BAD_MESSAGE.error("The field that defines the select statement is required");
    }
    return new Definition.CreateView(
        Trees.name(view.getCollection()),
        Definition.CreateView.Mode.ALTER,
        view.getColumnList(),
        query(view.getStmt()),
        view.hasAlgorithm() ? algorithm(view.getAlgorithm()) : null,
        definer(view.getDefiner()),
        view.hasSecurity() ? security(view.getSecurity()) : null,
        view.hasCheck() ? check(view.getCheck()) : Definition.CreateView.CheckOption.NONE);
  }

  public static Definition drop(XCrud.DropView view) {
    return new Definition.DropViews(List.of(Trees.name(view.getCollection())), view.getIfExists());
  }

  private static Query query(XCrud.Find find) {
    return new Finds(find, Placeholders.bound(find.getArgsList(), List.of())).translate();
  }

  /** Written {@code user@host} or {@code user}. */
  private static @Nullable AccountName definer(String written) {
    int at = written.lastIndexOf('@');
    if (at < 0) {
      return written.isEmpty() ? null : new AccountName(written, "%");
    }
    return new AccountName(
        written.substring(0, at), written.substring(at + 1).toLowerCase(Locale.ROOT));
  }

  private static Definition.CreateView.Algorithm algorithm(XCrud.ViewAlgorithm algorithm) {
    return Definition.CreateView.Algorithm.valueOf(algorithm.name());
  }

  private static Definition.Security security(XCrud.ViewSecurity security) {
    return Definition.Security.valueOf(security.name());
  }

  private static Definition.CreateView.CheckOption check(XCrud.ViewCheck check) {
    return Definition.CreateView.CheckOption.valueOf(check.name());
  }
}
