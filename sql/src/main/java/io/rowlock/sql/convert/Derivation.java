package io.rowlock.sql.convert;

import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.ValueError;
import java.util.List;

/** The collation that string operands agree on, and how firmly the result holds to it. */
public record Derivation(Collation collation, Coercibility coercibility) {
  private static final Derivation OF_NO_STRING =
      new Derivation(Collation.DEFAULT, Coercibility.COERCIBLE);

  private static final Derivation OF_JSON =
      new Derivation(Collation.UTF8MB4_BIN, Coercibility.IMPLICIT);

  /** Fails with 1267 if two operands hold equally firmly to collations of which neither yields. */
  public static Derivation of(String operation, List<Expr> operands) {
    Derivation agreed = null;
    for (Expr operand : operands) {
      TypeKind kind = operand.type().kind();
      if (kind.isString() || kind == TypeKind.JSON) {
        Derivation next =
            kind == TypeKind.JSON
                ? OF_JSON
                : new Derivation(operand.type().collation(), operand.coercibility());
        agreed = agreed == null ? next : agreed.meet(next, operation);
      }
    }
    return agreed == null ? OF_NO_STRING : agreed;
  }

  private Derivation meet(Derivation other, String operation) {
    int firmer = other.coercibility.compareTo(coercibility);
    if (firmer != 0 || collation.equals(other.collation)) {
      return firmer >= 0 ? this : other;
    }
    if (collation.name().equals(other.collation.name())) {
      return collation.isFormer() ? this : other;
    }
    if (coercibility != Coercibility.EXPLICIT) {
      int wider = collation.characterSet().compareTo(other.collation.characterSet());
      if (wider != 0
          && collation.characterSet().isCodePage()
          && other.collation.characterSet().isCodePage()) {
        throw ValueError.COLLATION_MIX.error(this, other, operation);
      }
      if (wider != 0) {
        return wider > 0 ? this : other;
      }
      if (collation.isExact() || other.collation.isExact()) {
        return collation.isExact() && (!other.collation.isExact() || other.collation.padSpace())
            ? this
            : other;
      }
      // Two literals or results that differ only because one took the default.
      if (coercibility != Coercibility.IMPLICIT) {
        return collation.equals(Collation.DEFAULT) ? other : this;
      }
    }
    throw ValueError.COLLATION_MIX.error(this, other, operation);
  }

  @Override
  public String toString() {
    return collation + "," + coercibility;
  }
}
