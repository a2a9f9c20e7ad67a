package io.rowlock.query.object;

import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.BinaryType;
import io.rowlock.protocol.thin.data.ComplexObject;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.protocol.thin.data.TypeCode;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The SQL functions that {@link ObjectCalls} describes. Any statement may call them, with any
 * bytes, so they check what they are given. They are deterministic and thread-safe, so generated
 * columns use them, and the catalog keeps their names for good.
 */
public final class ObjectFunctions {
  /** A longer key is known by its hash, which keeps the nodes of a tree small. */
  private static final int MAX_PLAIN_ID_BYTES = 256;

  /** Starts a hashed id. It is no type code. */
  private static final int HASHED = 0;

  /** Waiting for a commit counts as so much work, which moves a statement off its event loop. */
  private static final long WORK_OF_COMMIT = 100_000;

  /** Computes a function of one object that is not SQL's NULL. */
  @FunctionalInterface
  private interface Body {
    Value apply(DataObject object, Environment env);
  }

  /** A call, whose result may be NULL. */
  private record Computed(SqlType type, BiFunction<Value[], Environment, Value> body)
      implements Expr {
    @Override
    public boolean nullable() {
      return true;
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      try {
        return body.apply(row, env);
      } catch (MalformedException badFooter) {
        throw ObjectError.NOT_AN_OBJECT.error();
      }
    }
  }

  private final BinaryTypes types;
  private final Map<String, Function<List<Expr>, Expr>> functions = new HashMap<>();

  public ObjectFunctions(BinaryTypes types) {
    this.types = types;
    add(
        ObjectCalls.ID,
        1,
        arguments -> ofObject(SqlType.LONGBLOB, arguments, (key, env) -> Value.of(idOf(key))));
    add(
        ObjectCalls.IS_ENTRY,
        1,
        arguments ->
            ofObject(SqlType.BOOLEAN, arguments, (object, env) -> Value.of(!object.isNull())));
    add(
        ObjectCalls.JSON,
        1,
        arguments ->
            ofObject(
                SqlType.JSON,
                arguments,
                (object, env) -> Value.of(ObjectJson.of(object, types, env))));
    add(
        ObjectCalls.BOX,
        1,
        arguments -> ofObject(SqlType.LONGBLOB, arguments, (object, env) -> SqlValues.box(object)));
    add(ObjectCalls.HAS_TYPE, 2, ObjectFunctions::hasType);
    add(ObjectCalls.OF_TYPE, 2, ObjectFunctions::ofType);
    functions.put(ObjectCalls.WITHIN, this::within);
    add(ObjectCalls.GET, 4, this::get);
    add(ObjectCalls.ENCODE, 3, ObjectFunctions::encode);
    functions.put(ObjectCalls.SET, this::set);
  }

  /** A call of the function with this name in lower case, if it is one of these. */
  public Optional<Expr> call(String name, List<Expr> arguments) {
    return Optional.ofNullable(functions.get(name)).map(factory -> factory.apply(arguments));
  }

  /** The key's own bytes, or for a long one a zero and their SHA-256. */
  public static byte[] idOf(DataObject key) {
    if (key.isNull()) {
      throw ObjectError.NULL_ENTRY.error();
    }
    if (key.size() <= MAX_PLAIN_ID_BYTES) {
      return key.bytes();
    }
    try {
      return new WireWriter()
          .writeByte(HASHED)
          .writeBytes(MessageDigest.getInstance("SHA-256").digest(key.bytes()))
          .toBytes();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }

  private static Expr hasType(List<Expr> arguments) {
    Predicate<DataObject> test = typeTest(constant(arguments, 1));
    return ofObject(SqlType.BOOLEAN, arguments, (object, env) -> Value.of(test.test(object)));
  }

  private static Expr ofType(List<Expr> arguments) {
    String name = constant(arguments, 1);
    Predicate<DataObject> test = typeTest(name);
    return ofObject(
        SqlType.LONGBLOB,
        arguments,
        (object, env) -> {
          if (!test.test(object)) {
            throw ObjectError.UNFIT.error(object, "the type " + name);
          }
          return Value.of(object.bytes());
        });
  }

  private static Predicate<DataObject> typeTest(String name) {
    JavaType standard = JavaType.named(name);
    int typeId = BinaryIds.ofName(name);
    return object -> {
      ComplexObject complex = object.asComplex();
      if (complex != null) {
        return complex.typeId() == typeId;
      }
      return object.type() == TypeCode.BINARY_ENUM
          ? object.enumTypeId() == typeId
          : object.type() == standard.code();
    };
  }

  private Expr within(List<Expr> arguments) {
    if (arguments.isEmpty()) {
      throw ObjectError.BAD_ARGUMENTS.error(ObjectCalls.WITHIN);
    }
    Set<Integer> allowed = new HashSet<>();
    for (int i = 1; i < arguments.size(); i++) {
      allowed.add(BinaryIds.ofName(constant(arguments, i)));
    }
    return ofObject(
        SqlType.LONGBLOB,
        arguments,
        (object, env) -> {
          ComplexObject complex = object.asComplex();
          if (complex == null || complex.hasRawData()) {
            throw ObjectError.UNFIT.error(
                object, "a table that takes binary objects with a field for each column");
          }
          for (int id : types.fieldIdsOf(complex)) {
            if (!allowed.contains(id)) {
              throw ObjectError.UNFIT.error(
                  object,
                  "a table with no column for the field '"
                      + types.fieldName(complex.typeId(), id)
                      + "'");
            }
          }
          return Value.of(object.bytes());
        });
  }

  private Expr get(List<Expr> arguments) {
    String path = constant(arguments, 1);
    List<Integer> fieldIds =
        path.isEmpty()
            ? List.of()
            : Stream.of(path.split("\\.", -1)).map(BinaryIds::ofName).toList();
    JavaType type = JavaType.named(constant(arguments, 2));
    SqlValues values = new SqlValues(zone(arguments, 3));
    ValueAssignment assignment = new ValueAssignment(path, type.sqlType());
    return ofObject(
        type.sqlType(),
        arguments,
        (object, env) -> {
          DataObject field = object;
          for (int id : fieldIds) {
            field = fieldOf(field, id);
          }
          if ((field.type() == TypeCode.DOUBLE || field.type() == TypeCode.FLOAT)
              && !Double.isFinite(field.asDouble())) {
            return Value.NULL;
          }
          Constant value = values.toSql(field, type.sqlType());
          return assignment.convert(value.value(), value.type(), 1, env);
        });
  }

  private DataObject fieldOf(DataObject object, int fieldId) {
    ComplexObject complex = object.asComplex();
    int place = complex == null ? -1 : types.fieldIdsOf(complex).indexOf(fieldId);
    return complex == null || place < 0 ? DataObject.NULL : complex.field(place).referent();
  }

  private static Expr encode(List<Expr> arguments) {
    Expr operand = arguments.get(0);
    JavaType wanted = JavaType.named(constant(arguments, 1));
    JavaType type = wanted == JavaType.OBJECT ? JavaType.of(operand.type()) : wanted;
    SqlValues values = new SqlValues(zone(arguments, 2));
    ValueAssignment assignment = new ValueAssignment(type.className(), type.sqlType());
    // Where the types agree there is nothing to convert, and a decimal keeps its scale.
    boolean fits = JavaType.of(operand.type()) == type;
    return new Computed(
        SqlType.LONGBLOB,
        (row, env) -> {
          Value value = operand.evaluate(row, env);
          return value.isNull()
              ? value
              : Value.of(
                  values
                      .toObject(
                          fits ? value : assignment.convert(value, operand.type(), 1, env), type)
                      .bytes());
        });
  }

  private Expr set(List<Expr> arguments) {
    int perField = 3;
    if (arguments.size() % perField != 2) {
      throw ObjectError.BAD_ARGUMENTS.error(ObjectCalls.SET);
    }
    String typeName = constant(arguments, 1);
    List<BinaryType.Field> described = new ArrayList<>();
    List<Expr> operands = new ArrayList<>();
    for (int i = 2; i < arguments.size(); i += perField) {
      String field = constant(arguments, i);
      described.add(
          new BinaryType.Field(
              field,
              JavaType.named(constant(arguments, i + 1)).code().code(),
              BinaryIds.ofName(field)));
      operands.add(arguments.get(i + 2));
    }
    return new Computed(
        SqlType.LONGBLOB,
        (row, env) -> {
          Map<Integer, DataObject> fields =
              movableFieldsOf(objectOf(arguments.get(0).evaluate(row, env), env), typeName);
          for (int i = 0; i < operands.size(); i++) {
            fields.put(described.get(i).id(), objectOf(operands.get(i).evaluate(row, env), env));
          }
          DataObject built =
              types.build(
                  typeName,
                  List.copyOf(fields.keySet()),
                  List.copyOf(fields.values()),
                  () -> described);
          awaitDescription(typeName, env);
          return Value.of(built.bytes());
        });
  }

  /** The object may be stored, and must not be if its description was not. */
  private void awaitDescription(String typeName, Environment env) {
    CompletableFuture<Long> durable = types.whenDurable(BinaryIds.ofName(typeName));
    if (!durable.isDone()) {
      env.checkpoint(WORK_OF_COMMIT);
    }
    durable.join();
  }

  private Map<Integer, DataObject> movableFieldsOf(DataObject object, String typeName) {
    Map<Integer, DataObject> fields = new LinkedHashMap<>();
    if (object.isNull()) {
      return fields;
    }
    ComplexObject complex = object.asComplex();
    if (complex == null || complex.typeId() != BinaryIds.ofName(typeName)) {
      throw ObjectError.UNFIT.error(object, "the type " + typeName);
    }
    List<Integer> ids = types.fieldIdsOf(complex);
    long bytes = 0;
    for (int i = 0; i < ids.size(); i++) {
      DataObject field = complex.field(i);
      bytes += field.size();
      if (complex.hasRawData() || !field.standsAlone() || bytes > object.size()) {
        throw ObjectError.CANNOT_BUILD.error(
            typeName, "the old one has raw data, or fields that refer to each other");
      }
      fields.put(ids.get(i), field);
    }
    return fields;
  }

  private void add(String name, int arity, Function<List<Expr>, Expr> factory) {
    functions.put(
        name,
        arguments -> {
          if (arguments.size() != arity) {
            throw ObjectError.BAD_ARGUMENTS.error(name);
          }
          return factory.apply(arguments);
        });
  }

  private static Expr ofObject(SqlType type, List<Expr> arguments, Body body) {
    Expr operand = arguments.get(0);
    return new Computed(
        type,
        (row, env) -> {
          Value bytes = operand.evaluate(row, env);
          return bytes.isNull() ? bytes : body.apply(objectOf(bytes, env), env);
        });
  }

  private static DataObject objectOf(Value value, Environment env) {
    if (value.isNull()) {
      return DataObject.NULL;
    }
    byte[] bytes = value.bytes();
    env.charge(bytes.length);
    if (!DataObject.isWellFormed(bytes)) {
      throw ObjectError.NOT_AN_OBJECT.error();
    }
    return DataObject.trusted(bytes);
  }

  private static String constant(List<Expr> arguments, int place) {
    if (arguments.get(place) instanceof Constant constant) {
      return constant.value().text();
    }
    throw ObjectError.BAD_ARGUMENTS.error("a function of data objects: names must be constants");
  }

  private static ZoneId zone(List<Expr> arguments, int place) {
    try {
      return ZoneId.of(constant(arguments, place));
    } catch (DateTimeException unknown) {
      throw ObjectError.BAD_ARGUMENTS.error("a function of data objects: unknown time zone");
    }
  }
}
