package io.rowlock.sql.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.rowlock.sql.json.Utf8;
import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The characters that a text may hold, and its bytes as LENGTH and HEX see them. Text is stored as
 * UTF-8 whatever its character set. Declared from the narrowest to the widest.
 */
public enum CharacterSet {
  ASCII(1, "ascii_general_ci"),
  LATIN1("windows-1252", "latin1_swedish_ci"),
  CP1251("windows-1251", "cp1251_general_ci"),
  UTF8MB3(3, "utf8mb3_general_ci"),
  UTF8MB4(4, "utf8mb4_0900_ai_ci"),
  BINARY(1, "binary");

  /** The character of each byte of a code page, in which an unassigned byte stands for itself. */
  private final @Nullable String codePage;

  private final int maxBytesPerCharacter;
  private final String defaultCollation;

  CharacterSet(int maxBytesPerCharacter, String defaultCollation) {
    this.maxBytesPerCharacter = maxBytesPerCharacter;
    this.defaultCollation = defaultCollation;
    this.codePage = null;
  }

  CharacterSet(String codePage, String defaultCollation) {
    this.maxBytesPerCharacter = 1;
    this.defaultCollation = defaultCollation;
    this.codePage = charactersOf(codePage);
  }

  /** Whether it has a character for each of the 256 bytes. No such set holds another. */
  public boolean isCodePage() {
    return codePage != null;
  }

  /** Fails with 1115 if there is none. {@code utf8} means {@code utf8mb3}. */
  public static CharacterSet named(String name) {
    for (CharacterSet set : values()) {
      if (set.name().equalsIgnoreCase(name) || (set == UTF8MB3 && name.equalsIgnoreCase("utf8"))) {
        return set;
      }
    }
    throw ValueError.UNKNOWN_CHARACTER_SET.error(name);
  }

  public String sqlName() {
    return name().toLowerCase(Locale.ROOT);
  }

  public int maxBytesPerCharacter() {
    return maxBytesPerCharacter;
  }

  public Collation defaultCollation() {
    return Collation.named(defaultCollation);
  }

  /** The one that the attribute BINARY asks for. */
  public Collation binaryCollation() {
    return this == BINARY ? Collation.BINARY : Collation.named(sqlName() + "_bin");
  }

  /** The index of the first character that this set lacks, or -1. */
  public int firstForeign(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        int codePoint = text.codePointAt(i);
        if (!holds(codePoint)) {
          return i;
        }
        i += Character.charCount(codePoint) - 1;
      }
    }
    return -1;
  }

  /** The text with {@code ?} for each character that this set lacks. */
  public String restrict(String text) {
    if (firstForeign(text) < 0) {
      return text;
    }
    StringBuilder kept = new StringBuilder(text.length());
    text.codePoints().forEach(c -> kept.appendCodePoint(holds(c) ? c : '?'));
    return kept.toString();
  }

  private boolean holds(int codePoint) {
    boolean halfOfPair =
        codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
    return switch (this) {
      case ASCII -> codePoint < 0x80;
      case LATIN1, CP1251 -> requireNonNull(codePage).indexOf(codePoint) >= 0;
      case UTF8MB3 -> Character.isBmpCodePoint(codePoint) && !halfOfPair;
      case UTF8MB4, BINARY -> !halfOfPair;
    };
  }

  /** Whether its bytes are UTF-8. The binary set holds text in that form. */
  public boolean isUtf8() {
    return this == UTF8MB3 || this == UTF8MB4 || this == BINARY;
  }

  /** The character that a byte spells in a set of one byte a character, or -1. */
  int characterOf(byte single) {
    return codePage != null ? codePage.charAt(single & 0xFF) : Math.max(single, -1);
  }

  /** The bytes of the text, with {@code ?} for each character that this set lacks. */
  public byte[] encode(String text) {
    if (codePage == null) {
      return (this == ASCII || this == UTF8MB3 ? restrict(text) : text).getBytes(UTF_8);
    }
    String held = restrict(text);
    byte[] bytes = new byte[held.length()];
    for (int i = 0; i < bytes.length; i++) {
      char c = held.charAt(i);
      bytes[i] = (byte) (c < 0x80 ? c : codePage.indexOf(c));
    }
    return bytes;
  }

  /** The text that the bytes spell in this set, or null if they are not valid. */
  public @Nullable String decode(byte[] bytes) {
    if (codePage == null) {
      String text = Utf8.decode(bytes);
      return text == null || firstForeign(text) >= 0 ? null : text;
    }
    char[] characters = new char[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      characters[i] = codePage.charAt(bytes[i] & 0xFF);
    }
    return new String(characters);
  }

  private static String charactersOf(String codePage) {
    byte[] all = new byte[256];
    for (int i = 0; i < all.length; i++) {
      all[i] = (byte) i;
    }
    char[] characters = new String(all, Charset.forName(codePage)).toCharArray();
    for (int i = 0; i < all.length; i++) {
      characters[i] = characters[i] == 0xFFFD ? (char) i : characters[i];
    }
    return new String(characters);
  }
}
