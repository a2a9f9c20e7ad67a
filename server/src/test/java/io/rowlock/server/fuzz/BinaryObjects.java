package io.rowlock.server.fuzz;

import io.rowlock.protocol.thin.data.ComplexObject;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.protocol.thin.data.TypeCode;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.object.SqlValues;
import io.rowlock.sql.error.QueryException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** One data object, read and then looked at in every way that the server does. */
final class BinaryObjects implements Target {
  private static final SqlValues SQL = new SqlValues(ZoneOffset.UTC);

  /** The fields of a forged footer may overlap, so a walk over them has to be bounded. */
  private static final int MAX_PARTS = 200;

  @Override
  public List<byte[]> seeds() {
    List<DataObject> scalars =
        List.of(
            DataObject.NULL,
            DataObject.ofInt(1),
            DataObject.ofString("text"),
            DataObject.ofDouble(1.5),
            DataObject.ofChar('c'),
            DataObject.ofUuid(new UUID(1, 2)),
            DataObject.ofTimestamp(Instant.EPOCH),
            DataObject.ofDate(Instant.EPOCH),
            DataObject.ofTime(Instant.EPOCH),
            DataObject.ofDecimal(new BigDecimal("-1.25")),
            DataObject.ofBytes(new byte[3]));
    DataObject complex = ComplexObject.build(7, 3, scalars.subList(0, 3));
    List<byte[]> seeds = new ArrayList<>();
    scalars.forEach(scalar -> seeds.add(scalar.bytes()));
    seeds.add(complex.bytes());
    seeds.add(DataObject.ofList(List.of(complex, DataObject.ofList(scalars))).bytes());
    Stream.of(
            "19 01000000 01 0301000000 0901000000 61", // A map.
            "18 02000000 01 1800000000 01 66 06000000", // A list that holds one list twice.
            "1b 05000000 0301000000 00000000", // A wrapper.
            "1d 05000000 01000000 1c 05000000 00000000", // An array of enums.
            "fe 0e000000 663aded5409766 00000000000000", // A serialized java.sql.Date.
            "fe 10000000 65ebdf3606b248 03 e8070000 01 02 0000") // The start of a LocalDate.
        .forEach(hex -> seeds.add(HexFormat.of().parseHex(hex.replace(" ", ""))));
    return seeds;
  }

  @Override
  public void read(byte[] input) {
    DataObject object;
    try {
      object = new WireReader(input).readObject();
    } catch (MalformedException refusal) {
      return;
    }
    // It is stored as it is, and trusted from then on.
    Target.require(DataObject.isWellFormed(object.bytes()), "What was accepted is well-formed");
    DataObject again = new WireReader(object.bytes()).readObject();
    Target.require(again.equals(object), "A key that is sent back finds its entry");
    Deque<DataObject> parts = new ArrayDeque<>(List.of(object));
    for (int seen = 0; seen < MAX_PARTS && !parts.isEmpty(); seen++) {
      try {
        inspect(parts.remove(), object, parts);
      } catch (MalformedException | QueryException refusal) {
        // Footers, the targets of back references and ranges are checked when they are used.
      }
    }
  }

  private static void inspect(DataObject part, DataObject whole, Deque<DataObject> parts) {
    Target.require(!part.toString().isEmpty() || part.type() == TypeCode.STRING, "It can be shown");
    DataObject detached = part.detached();
    Target.require(DataObject.isWellFormed(detached.bytes()), "A detached part is well-formed");
    Target.require(
        detached.hasSameValueAs(whole) == whole.hasSameValueAs(detached), "Equality is symmetric");
    DataObject bare = part.unwrapped();
    ComplexObject complex = bare.asComplex();
    if (complex != null) {
      List<Integer> ids = complex.fieldIds((type, schema) -> Collections.nCopies(schema & 7, 1));
      for (int i = 0; ids != null && i < ids.size(); i++) {
        parts.add(complex.field(i));
      }
    } else if (bare.type().isContainer() || bare.type().element() != null) {
      bare.elements().forEach(parts::add);
    } else {
      SQL.toSql(detached);
    }
  }
}
