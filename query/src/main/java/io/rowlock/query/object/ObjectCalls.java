package io.rowlock.query.object;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Builds the calls of {@link ObjectFunctions}. An operand called {@code object} gives the bare
 * bytes of a data object. Catalogs keep these calls, so a function's name and meaning never change.
 */
public final class ObjectCalls {
  static final String ID = "thin_id";
  static final String IS_ENTRY = "thin_is_entry";
  static final String JSON = "thin_json";
  static final String HAS_TYPE = "thin_has_type";
  static final String OF_TYPE = "thin_of_type";
  static final String WITHIN = "thin_within";
  static final String GET = "thin_get";
  static final String ENCODE = "thin_encode";
  static final String SET = "thin_set";
  static final String BOX = "thin_box";

  public static final Expression NULL = new Expression.Literal(Value.NULL, SqlType.NULL);

  private ObjectCalls() {}

  /** What identifies a key: {@link ObjectFunctions#idOf}. Fails unless it is an object. */
  public static Expression id(Expression object) {
    return Expression.call(ID, object);
  }

  /** Whether the bytes are a data object other than null. */
  public static Expression isEntry(Expression object) {
    return Expression.call(IS_ENTRY, object);
  }

  public static Expression json(Expression object) {
    return Expression.call(JSON, object);
  }

  /** Whether the object is of the named class or binary type. */
  public static Expression hasType(Expression object, String typeName) {
    return Expression.call(HAS_TYPE, object, text(typeName));
  }

  /** The object itself. Fails unless it {@link #hasType has the type}. */
  public static Expression ofType(Expression object, String typeName) {
    return Expression.call(OF_TYPE, object, text(typeName));
  }

  /** The object itself. Fails unless it is complex, and all that it holds is in these fields. */
  public static Expression within(Expression object, List<String> fields) {
    return new Expression.Call(
        WITHIN, Stream.concat(Stream.of(object), fields.stream().map(ObjectCalls::text)).toList());
  }

  /**
   * A field as an SQL value, or NULL if the object has none.
   *
   * @param path names with dots between them; empty for the object itself
   */
  public static Expression get(Expression object, String path, JavaType type, ZoneId zone) {
    return Expression.call(GET, object, text(path), text(type.className()), text(zone.getId()));
  }

  /** An SQL value as the bytes of an object of the class. */
  public static Expression encode(Expression value, JavaType type, ZoneId zone) {
    return Expression.call(ENCODE, value, text(type.className()), text(zone.getId()));
  }

  /** A field to set, and the SQL value that it gets. */
  public record Setting(String field, JavaType type, Expression value) {}

  /** The object with some fields set. If it is NULL, a new one of the type with just those. */
  public static Expression set(
      Expression object, String typeName, List<Setting> fields, ZoneId zone) {
    List<Expression> arguments = new ArrayList<>(List.of(object, text(typeName)));
    for (Setting setting : fields) {
      arguments.addAll(
          List.of(
              text(setting.field),
              text(setting.type.className()),
              encode(setting.value, setting.type, zone)));
    }
    return new Expression.Call(SET, arguments);
  }

  /** The object as an SQL value that reaches the client as that object. */
  public static Expression box(Expression object) {
    return Expression.call(BOX, object);
  }

  public static Expression number(long value) {
    return new Expression.Literal(Value.of(value), SqlType.BIGINT);
  }

  private static Expression text(String text) {
    return new Expression.Literal(Value.of(text), SqlType.of(Value.of(text)));
  }
}
