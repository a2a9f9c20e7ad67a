package io.rowlock.protocol.thin.data;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The description of a type of complex objects or of an enum.
 *
 * <pre>
 * i32 id, str name, str affinity field, n × (str name, i32 type code, i32 id),
 * bool is enum, [n × (str name, i32 ordinal)], n × (i32 schema id, n × (i32 field id))
 * </pre>
 */
public record BinaryType(
    int id,
    String name,
    @Nullable String affinityField,
    List<Field> fields,
    boolean isEnum,
    List<EnumConstant> constants,
    List<Schema> schemas) {
  /** A field that some object of the type has. */
  public record Field(String name, int typeCode, int id) {}

  /** One value of an enum. */
  public record EnumConstant(String name, int ordinal) {}

  /** The fields that some objects of the type have, in their order. */
  public record Schema(int id, List<Integer> fieldIds) {
    public Schema {
      fieldIds = List.copyOf(fieldIds);
    }
  }

  public BinaryType {
    fields = List.copyOf(fields);
    constants = List.copyOf(constants);
    schemas = List.copyOf(schemas);
  }

  public static BinaryType read(WireReader in) {
    int id = in.readInt();
    String name = in.readString();
    String affinityField = in.readNullableString();
    List<Field> fields =
        in.readList(each -> new Field(each.readString(), each.readInt(), each.readInt()));
    boolean isEnum = in.readBoolean();
    List<EnumConstant> constants =
        isEnum
            ? in.readList(each -> new EnumConstant(each.readString(), each.readInt()))
            : List.of();
    List<Schema> schemas =
        in.readList(each -> new Schema(each.readInt(), each.readList(WireReader::readInt)));
    return new BinaryType(id, name, affinityField, fields, isEnum, constants, schemas);
  }

  public void write(WireWriter out) {
    out.writeInt(id).writeString(name).writeString(affinityField);
    out.writeList(
        fields,
        (to, field) -> to.writeString(field.name).writeInt(field.typeCode).writeInt(field.id));
    out.writeBoolean(isEnum);
    if (isEnum) {
      out.writeList(
          constants, (to, constant) -> to.writeString(constant.name).writeInt(constant.ordinal));
    }
    out.writeList(
        schemas,
        (to, schema) -> to.writeInt(schema.id).writeList(schema.fieldIds, WireWriter::writeInt));
  }
}
