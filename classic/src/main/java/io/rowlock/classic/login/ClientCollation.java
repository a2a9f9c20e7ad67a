package io.rowlock.classic.login;

import io.rowlock.protocol.classic.LoginRequest;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.value.Collation;

/** The collation that a client names when it logs in. */
public final class ClientCollation {
  /** Above this, and below 255, MySQL has none. */
  private static final int LAST_ID = 250;

  private ClientCollation() {}

  /**
   * A number that names none stands for the server's own. One that Rowlock lacks is refused, since
   * the client's text would be misread.
   */
  public static Collation of(LoginRequest request, Settings globals) {
    int id = request.collation();
    Collation known = Collation.withId(id);
    if (known == null && id > 0 && id <= LAST_ID) {
      throw GeneralError.NOT_SUPPORTED.error(
          "the client's collation, number " + id + ". Connect with utf8mb4");
    }
    return known != null ? known : Collation.named(globals.get(Variable.COLLATION_SERVER).text());
  }
}
