package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.HexFormat;

/** Prints constants, and the types of casts. */
record LiteralWriter(SqlText out) {

  void write(Expression.Literal literal) {
    Value value = literal.value();
    SqlType type = literal.type();
    if (value.isNull()) {
      out.add("NULL");
    } else if (value instanceof Value.Int) {
      boolean truth =
          type.kind() == TypeKind.BOOLEAN
              && (value.equals(Value.TRUE) || value.equals(Value.FALSE));
      if (truth) {
        out.add(Boolean.toString(value.isTrue()));
      } else {
        number(value.text());
      }
    } else if (value instanceof Value.Unsigned unsigned && unsigned.bits() < 0) {
      out.add(value.text());
    } else if (value instanceof Value.Decimal decimal) {
      out.add(value.text()).addIf(decimal.value().scale() <= 0, ".");
    } else if (value instanceof Value.Float64 real) {
      String digits = Double.toString(real.value());
      out.add(digits).addIf(!digits.contains("E"), "E0");
    } else if (value instanceof Value.Text) {
      text(value.text(), type.kind().isText() ? type.collation() : Collation.DEFAULT);
    } else if (value instanceof Value.Bytes) {
      out.addIf(!type.unsigned(), "_binary ");
      hex(value.bytes());
    } else if (value instanceof Value.Date) {
      out.add("date").string(value.text());
    } else if (value instanceof Value.IrregularDate date) {
      out.add(date.kind() == TypeKind.DATE ? "date" : "timestamp").string(value.text());
    } else if (value instanceof Value.Time) {
      out.add("time").string(value.text());
    } else if (value instanceof Value.DateTime) {
      out.add("timestamp").string(value.text());
    } else if (value instanceof Value.Timestamp) {
      out.add("convert_tz(timestamp").string(value.text()).add(", '+00:00', @@time_zone)");
    } else {
      out.add("cast(").string(value.text()).add(" as ");
      castType(SqlType.of(value));
      out.add(")");
    }
  }

  private void number(String digits) {
    out.add(
        out.hasNotation() && digits.startsWith("-") ? "-(" + digits.substring(1) + ")" : digits);
  }

  private void text(String text, Collation collation) {
    CharacterSet set = collation.characterSet();
    if (!collation.equals(Collation.DEFAULT)) {
      out.add("_")
          .add(collation.equals(set.defaultCollation()) ? set.sqlName() : collation.name())
          .add(" ");
    } else if (out.introducesStrings()) {
      out.add("_" + set.sqlName());
    }
    // After an introducer, the bytes of the string are read in the set that it names.
    if (set.isCodePage() && CharacterSet.ASCII.firstForeign(text) >= 0) {
      hex(set.encode(text));
    } else {
      out.string(text);
    }
  }

  private void hex(byte[] bytes) {
    out.add("x'")
        .add(HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, Math.max(0, out.room()))))
        .add("'");
  }

  void castType(SqlType type) {
    if (type.kind() == TypeKind.BIGINT && !type.zerofill()) {
      out.add(type.unsigned() ? "unsigned" : "signed");
      return;
    }
    out.add(
        switch (type.kind()) {
          case VARCHAR -> "char(" + type.length() + ")";
          case LONGTEXT -> "char";
          case LONGBLOB -> "binary";
          default -> type.sql();
        });
    collation(type);
  }

  void columnType(SqlType type) {
    out.add(type.sql());
    collation(type);
  }

  private void collation(SqlType type) {
    if (type.kind().isText() && !type.collation().equals(Collation.DEFAULT)) {
      out.add(" charset ").add(type.collation().characterSet().sqlName());
      out.add(" collate ").add(type.collation().name());
    } else if (type.kind().isText() && out.hasNotation()) {
      out.add(" charset ").add(type.collation().characterSet().sqlName());
    }
  }
}
