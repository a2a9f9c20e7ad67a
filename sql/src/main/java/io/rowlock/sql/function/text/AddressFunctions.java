package io.rowlock.sql.function.text;

import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** IP addresses as text, numbers and bytes. No name is ever looked up. */
public final class AddressFunctions {
  private static final int IPV4_BYTES = 4;
  private static final int IPV6_BYTES = 16;
  private static final int GROUPS = 8;
  private static final int MAX_TEXT = 45;
  private static final Pattern DOTTED = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){0,3}");
  private static final Pattern GROUP = Pattern.compile("\\p{XDigit}{1,4}");

  private AddressFunctions() {}

  public static void register(Registry registry) {
    registry.add(
        "inet_aton",
        1,
        1,
        args ->
            args.partial(
                SqlType.BIGINT_UNSIGNED,
                in -> {
                  byte[] address = ipv4(in.text(0), true);
                  return address == null
                      ? EncodingFunctions.wrongValue(in, "string")
                      : Value.ofUnsigned(new BigInteger(1, address).longValue());
                }));
    registry.add(
        "inet_ntoa",
        1,
        1,
        args ->
            args.partial(
                SqlType.varchar(15),
                in -> {
                  long address = in.integer(0);
                  return address >>> Integer.SIZE != 0
                      ? EncodingFunctions.wrongValue(in, "integer")
                      : Value.of(dotted((int) address));
                }));
    registry.add(
        "inet6_aton",
        1,
        1,
        args ->
            args.partial(
                SqlType.varbinary(IPV6_BYTES),
                in -> {
                  byte[] address =
                      in.text(0).contains(":") ? ipv6(in.text(0)) : ipv4(in.text(0), false);
                  return address == null
                      ? EncodingFunctions.wrongValue(in, "string")
                      : Value.of(address);
                }));
    registry.add(
        "inet6_ntoa", 1, 1, args -> args.partial(SqlType.varchar(39), AddressFunctions::text));
    test(registry, "is_ipv4", in -> ipv4(in.text(0), false) != null);
    test(registry, "is_ipv6", in -> ipv6(in.text(0)) != null);
    test(
        registry,
        "is_ipv4_compat",
        in ->
            embeds(in.value(0), 0)
                && Integer.compareUnsigned(ByteBuffer.wrap(in.bytes(0)).getInt(12), 1) > 0);
    test(registry, "is_ipv4_mapped", in -> embeds(in.value(0), 0xFFFF));
  }

  private static void test(Registry registry, String name, Predicate<Operands> test) {
    registry.add(name, 1, 1, args -> args.total(SqlType.BOOLEAN, in -> Value.of(test.test(in))));
  }

  /** Whether an IPv6 address has nothing but the marker before its last four bytes. */
  private static boolean embeds(Value address, int marker) {
    ByteBuffer bytes = ByteBuffer.wrap(address.bytes());
    return address instanceof Value.Bytes
        && bytes.capacity() == IPV6_BYTES
        && bytes.getLong() == 0
        && bytes.getInt() == marker;
  }

  /** In a short form such as 127.1, the last part is the last byte. */
  private static byte @Nullable [] ipv4(String text, boolean mayBeShort) {
    if (!DOTTED.matcher(text).matches()) {
      return null;
    }
    String[] parts = text.split("\\.", -1);
    byte[] address = new byte[IPV4_BYTES];
    for (int i = 0; i < parts.length; i++) {
      int part = Integer.parseInt(parts[i]);
      if (part > 0xFF) {
        return null;
      }
      address[i == parts.length - 1 ? IPV4_BYTES - 1 : i] = (byte) part;
    }
    return mayBeShort || parts.length == IPV4_BYTES ? address : null;
  }

  private static byte @Nullable [] ipv6(String text) {
    if (text.length() > MAX_TEXT) {
      return null;
    }
    int gap = text.indexOf("::");
    byte[] head = groups(gap < 0 ? text : text.substring(0, gap), gap < 0);
    byte[] tail = groups(gap < 0 ? "" : text.substring(gap + 2), true);
    if (head == null
        || tail == null
        || (gap < 0 ? head.length != IPV6_BYTES : head.length + tail.length >= IPV6_BYTES)) {
      return null;
    }
    return ByteBuffer.allocate(IPV6_BYTES).put(head).put(IPV6_BYTES - tail.length, tail).array();
  }

  private static byte @Nullable [] groups(String text, boolean mayEndDotted) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    String[] parts = text.isEmpty() ? new String[0] : text.split(":", -1);
    for (int i = 0; i < parts.length; i++) {
      byte[] part =
          GROUP.matcher(parts[i]).matches()
              ? HexFormat.of().parseHex("0".repeat(4 - parts[i].length()) + parts[i])
              : mayEndDotted && i == parts.length - 1 ? ipv4(parts[i], false) : null;
      if (part == null) {
        return null;
      }
      bytes.writeBytes(part);
    }
    return bytes.toByteArray();
  }

  private static String dotted(int address) {
    return (address >>> 24)
        + "."
        + (address >> 16 & 0xFF)
        + "."
        + (address >> 8 & 0xFF)
        + "."
        + (address & 0xFF);
  }

  private static Value text(Operands in) {
    Value address = in.value(0);
    ByteBuffer bytes = ByteBuffer.wrap(address.bytes());
    if (!(address instanceof Value.Bytes)
        || (bytes.capacity() != IPV4_BYTES && bytes.capacity() != IPV6_BYTES)) {
      return EncodingFunctions.wrongValue(in, "string");
    }
    int last = bytes.getInt(bytes.capacity() - IPV4_BYTES);
    if (bytes.capacity() == IPV4_BYTES) {
      return Value.of(dotted(last));
    }
    if (embeds(address, 0xFFFF) || (embeds(address, 0) && last >>> Short.SIZE != 0)) {
      return Value.of((embeds(address, 0) ? "::" : "::ffff:") + dotted(last));
    }
    List<String> groups =
        IntStream.range(0, GROUPS)
            .mapToObj(i -> Integer.toHexString(bytes.getChar(2 * i)))
            .toList();
    for (int zeros = GROUPS; zeros > 0; zeros--) {
      int gap = Collections.indexOfSubList(groups, Collections.nCopies(zeros, "0"));
      if (gap >= 0) {
        return Value.of(
            String.join(":", groups.subList(0, gap))
                + "::"
                + String.join(":", groups.subList(gap + zeros, GROUPS)));
      }
    }
    return Value.of(String.join(":", groups));
  }
}
