package io.rowlock.client;

import io.rowlock.protocol.thin.data.CollectionKind;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.TypeCode;
import io.rowlock.protocol.thin.data.WireWriter;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Java's standard types as the protocol's data objects. A key or value has no type but {@code
 * Object}.
 */
final class JavaValues {
  private record Scalar<T>(
      Class<T> type,
      TypeCode code,
      Function<T, DataObject> encode,
      Function<DataObject, T> decode) {
    DataObject of(Object value) {
      return encode.apply(type.cast(value));
    }
  }

  /** Timestamp and Time come before Date, which they extend. */
  @SuppressWarnings("JavaUtilDate") // They are what the protocol's other Java client uses.
  private static final List<Scalar<?>> SCALARS =
      List.of(
          new Scalar<>(String.class, TypeCode.STRING, DataObject::ofString, DataObject::asString),
          new Scalar<>(
              Integer.class, TypeCode.INT, DataObject::ofInt, object -> (int) object.asLong()),
          new Scalar<>(Long.class, TypeCode.LONG, DataObject::ofLong, DataObject::asLong),
          new Scalar<>(byte[].class, TypeCode.BYTE_ARRAY, DataObject::ofBytes, DataObject::asBytes),
          new Scalar<>(
              Byte.class, TypeCode.BYTE, DataObject::ofByte, object -> (byte) object.asLong()),
          new Scalar<>(
              Short.class, TypeCode.SHORT, DataObject::ofShort, object -> (short) object.asLong()),
          new Scalar<>(
              Float.class,
              TypeCode.FLOAT,
              DataObject::ofFloat,
              object -> (float) object.asDouble()),
          new Scalar<>(Double.class, TypeCode.DOUBLE, DataObject::ofDouble, DataObject::asDouble),
          new Scalar<>(
              Character.class, TypeCode.CHAR, DataObject::ofChar, object -> (char) object.asLong()),
          new Scalar<>(
              Boolean.class, TypeCode.BOOLEAN, DataObject::ofBoolean, DataObject::asBoolean),
          new Scalar<>(UUID.class, TypeCode.UUID, DataObject::ofUuid, DataObject::asUuid),
          new Scalar<>(
              BigDecimal.class, TypeCode.DECIMAL, DataObject::ofDecimal, DataObject::asDecimal),
          new Scalar<>(
              Timestamp.class,
              TypeCode.TIMESTAMP,
              value -> DataObject.ofTimestamp(value.toInstant()),
              object -> Timestamp.from(object.asInstant())),
          new Scalar<>(
              Time.class,
              TypeCode.TIME,
              value -> DataObject.ofTime(Instant.ofEpochMilli(value.getTime())),
              object -> new Time(object.asInstant().toEpochMilli())),
          new Scalar<>(
              Date.class,
              TypeCode.DATE,
              value -> DataObject.ofDate(Instant.ofEpochMilli(value.getTime())),
              object -> Date.from(object.asInstant())));

  private static final int ANY_COMPONENT = -1;

  private JavaValues() {}

  static DataObject encode(@Nullable Object value) {
    return encode(value, DataObject.MAX_DEPTH);
  }

  static @Nullable Object decode(DataObject object) {
    return decode(object, DataObject.MAX_DEPTH);
  }

  private static DataObject encode(@Nullable Object value, int depthLeft) {
    if (value == null) {
      return DataObject.NULL;
    }
    for (Scalar<?> scalar : SCALARS) {
      if (scalar.type.isInstance(value)) {
        return scalar.of(value);
      }
    }
    if (depthLeft == 0) {
      throw new IllegalArgumentException(
          "A value is nested over " + DataObject.MAX_DEPTH + " deep, or contains itself");
    }
    WireWriter out = new WireWriter();
    Consumer<@Nullable Object> element = each -> out.writeObject(encode(each, depthLeft - 1));
    if (value instanceof Collection<?> collection) {
      out.writeByte(TypeCode.COLLECTION.code())
          .writeInt(collection.size())
          .writeByte(value instanceof Set ? CollectionKind.LINKED_SET : CollectionKind.ARRAY_LIST);
      collection.forEach(element);
    } else if (value instanceof Map<?, ?> map) {
      out.writeByte(TypeCode.MAP.code()).writeInt(map.size()).writeByte(CollectionKind.LINKED_MAP);
      map.forEach((key, each) -> Stream.of(key, each).forEach(element));
    } else if (value.getClass().isArray()) {
      writeArray(value, out, element);
    } else {
      throw new IllegalArgumentException(
          value.getClass().getName() + " is not one of the standard types");
    }
    return DataObject.trusted(out.toBytes());
  }

  private static void writeArray(Object array, WireWriter out, Consumer<@Nullable Object> element) {
    Class<?> component = array.getClass().getComponentType();
    TypeCode code =
        Stream.of(TypeCode.values())
            .filter(each -> each.element() != null && componentOf(each) == component)
            .findFirst()
            .orElse(TypeCode.OBJECT_ARRAY);
    out.writeByte(code.code());
    if (code == TypeCode.OBJECT_ARRAY) {
      out.writeInt(ANY_COMPONENT);
    }
    out.writeInt(Array.getLength(array));
    for (int i = 0; i < Array.getLength(array); i++) {
      if (component.isPrimitive()) {
        DataObject boxed = encode(Array.get(array, i));
        out.writeBytes(boxed.bytes(), 1, boxed.size());
      } else {
        element.accept(Array.get(array, i));
      }
    }
  }

  private static @Nullable Object decode(DataObject given, int depthLeft) {
    DataObject object = given.referent();
    TypeCode code = object.type();
    for (Scalar<?> scalar : SCALARS) {
      if (scalar.code == code) {
        return scalar.decode.apply(object);
      }
    }
    if (code == TypeCode.NULL) {
      return null;
    }
    boolean isArray = code == TypeCode.OBJECT_ARRAY || code.element() != null;
    if (depthLeft == 0 || !(isArray || code == TypeCode.COLLECTION || code == TypeCode.MAP)) {
      throw new ClientException(
          "The value is not of a standard type, or contains itself: " + object, 0, null);
    }
    List<@Nullable Object> elements = new ArrayList<>();
    object.elements().forEach(element -> elements.add(decode(element, depthLeft - 1)));
    return isArray
        ? arrayOf(componentOf(code), elements)
        : code == TypeCode.MAP
            ? mapOf(elements)
            : CollectionKind.isSet(object) ? new LinkedHashSet<>(elements) : elements;
  }

  private static Object arrayOf(Class<?> component, List<@Nullable Object> elements) {
    Object array = Array.newInstance(component, elements.size());
    for (int i = 0; i < elements.size(); i++) {
      Array.set(array, i, elements.get(i));
    }
    return array;
  }

  private static Map<@Nullable Object, @Nullable Object> mapOf(
      List<@Nullable Object> keysAndValues) {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.size(); i += 2) {
      map.put(keysAndValues.get(i), keysAndValues.get(i + 1));
    }
    return map;
  }

  /** An array of a type that has a primitive form is an array of that. */
  private static Class<?> componentOf(TypeCode array) {
    Class<?> boxed =
        SCALARS.stream()
            .filter(scalar -> scalar.code == array.element())
            .<Class<?>>map(Scalar::type)
            .findFirst()
            .orElse(Object.class);
    return MethodType.methodType(boxed).unwrap().returnType();
  }
}
