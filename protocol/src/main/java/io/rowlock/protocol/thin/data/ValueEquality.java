package io.rowlock.protocol.thin.data;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Set;
import java.util.TreeSet;

/**
 * The equality of conditional writes. Complex objects count by type and content, whatever their
 * footers. Lists ignore their class, and sets and maps their order too. All else counts by its
 * bytes.
 *
 * <p>Containers are compared by digests of what counts in them, so that sets inside sets take no
 * more than sorting.
 */
final class ValueEquality {
  private ValueEquality() {}

  static boolean holds(DataObject a, DataObject b) {
    if (a.equals(b)) {
      return true;
    }
    TypeCode type = a.unwrapped().type();
    return (type == TypeCode.COMPLEX || type.isContainer()) && Arrays.equals(digest(a), digest(b));
  }

  private static byte[] digest(DataObject written) {
    DataObject object = written.unwrapped();
    TypeCode type = object.type();
    MessageDigest digest = sha256();
    digest.update((byte) type.code());
    if (type == TypeCode.COMPLEX) {
      ComplexHeader header = ComplexHeader.read(object.array, object.start, object.end);
      digest.update(new WireWriter().writeInt(header.typeId()).toBytes());
      digest.update(
          object.array, header.fieldsStart(), header.footerStart() - header.fieldsStart());
    } else if (type == TypeCode.MAP
        || (type == TypeCode.COLLECTION && CollectionKind.isSet(object))) {
      digest.update((byte) CollectionKind.ANY_SET);
      sortedMembers(object).forEach(digest::update);
    } else if (type.isContainer()) {
      for (DataObject element : object.elements()) {
        digest.update(digest(element));
      }
    } else {
      digest.update(object.array, object.start, object.size());
    }
    return digest.digest();
  }

  private static Set<byte[]> sortedMembers(DataObject unordered) {
    Set<byte[]> members = new TreeSet<>(Arrays::compare);
    for (Iterator<DataObject> parts = unordered.elements().iterator(); parts.hasNext(); ) {
      WireWriter member = new WireWriter().writeBytes(digest(parts.next()));
      if (unordered.type() == TypeCode.MAP) {
        member.writeBytes(digest(parts.next()));
      }
      members.add(member.toBytes());
    }
    return members;
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }
}
