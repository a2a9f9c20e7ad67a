package io.rowlock.protocol.thin;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table over those entries of a cache whose values have one type.
 *
 * <pre>
 * str key type, str value type, str table, str key field, str value field,
 * n × (str name, str Java type, bool is key, bool not null, obj default, [1.2: i32 precision, i32 scale]),
 * n × (str field, str alias),
 * n × (str index, i8 kind, i32 inline size, n × (str field, bool descending))
 * </pre>
 *
 * @param keyField the field that stands for the whole key
 * @param valueField the field that stands for the whole value
 */
public record QueryEntity(
    @Nullable String keyType,
    @Nullable String valueType,
    @Nullable String table,
    @Nullable String keyField,
    @Nullable String valueField,
    List<Field> fields,
    List<Alias> aliases,
    List<Index> indexes) {
  /** Stands for a precision, a scale or an inline size that was not given. */
  public static final int UNSET = -1;

  /** A column. Its name may be a path with dots. */
  public record Field(
      String name,
      String javaType,
      boolean isKey,
      boolean notNull,
      DataObject defaultValue,
      int precision,
      int scale) {}

  /** The name of a field's column. */
  public record Alias(String field, String alias) {}

  /** An index. */
  public record Index(@Nullable String name, int kind, int inlineSize, List<Part> parts) {
    /** The kind of an ordinary index. The others are full-text and spatial. */
    public static final int SORTED = 0;
  }

  /** One field of an index. */
  public record Part(String field, boolean descending) {}

  static QueryEntity read(WireReader in, ProtocolVersion version) {
    return new QueryEntity(
        in.readNullableString(),
        in.readNullableString(),
        in.readNullableString(),
        in.readNullableString(),
        in.readNullableString(),
        in.readList(each -> readField(each, version.hasFieldPrecision())),
        in.readList(each -> new Alias(each.readString(), each.readString())),
        in.readList(QueryEntity::readIndex));
  }

  void write(WireWriter out, ProtocolVersion version) {
    out.writeString(keyType)
        .writeString(valueType)
        .writeString(table)
        .writeString(keyField)
        .writeString(valueField);
    out.writeList(
        fields,
        (to, field) -> {
          to.writeString(field.name)
              .writeString(field.javaType)
              .writeBoolean(field.isKey)
              .writeBoolean(field.notNull)
              .writeObject(field.defaultValue);
          if (version.hasFieldPrecision()) {
            to.writeInt(field.precision).writeInt(field.scale);
          }
        });
    out.writeList(aliases, (to, alias) -> to.writeString(alias.field).writeString(alias.alias));
    out.writeList(
        indexes,
        (to, index) -> {
          to.writeString(index.name).writeByte(index.kind).writeInt(index.inlineSize);
          to.writeList(
              index.parts,
              (same, part) -> same.writeString(part.field).writeBoolean(part.descending));
        });
  }

  private static Field readField(WireReader in, boolean sized) {
    return new Field(
        in.readString(),
        in.readString(),
        in.readBoolean(),
        in.readBoolean(),
        in.readObject(),
        sized ? in.readInt() : UNSET,
        sized ? in.readInt() : UNSET);
  }

  private static Index readIndex(WireReader in) {
    return new Index(
        in.readNullableString(),
        in.readByte(),
        in.readInt(),
        in.readList(each -> new Part(each.readString(), each.readBoolean())));
  }
}
