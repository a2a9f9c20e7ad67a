package io.rowlock.frontend.tls;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.disk.FileDisk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keys and certificates as text. */
final class PemFiles {
  private static final Pattern PRIVATE_KEY = Pattern.compile("-BEGIN PRIVATE KEY-+([^-]+)");

  private PemFiles() {}

  static KeyPair newRsaKey() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
    generator.initialize(2048);
    return generator.generateKeyPair();
  }

  /** Null if the file holds no unencrypted PKCS #8 key. */
  static @Nullable PKCS8EncodedKeySpec readPrivateKey(Path file) throws IOException {
    Matcher pem = PRIVATE_KEY.matcher(Files.readString(file, StandardCharsets.ISO_8859_1));
    return pem.find()
        ? new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1)))
        : null;
  }

  static String text(String label, byte[] content) {
    String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content);
    return "-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n";
  }

  /** After a crash the file is there whole, or not at all. */
  static void write(Path file, String label, byte[] content) throws IOException {
    Path draft = Files.createTempFile(folderOf(file), "tls", null); // For its owner only.
    Files.writeString(
        draft, text(label, content), StandardOpenOption.WRITE, StandardOpenOption.SYNC);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    FileDisk.sync(folderOf(file));
  }

  static Path folderOf(Path file) {
    return requireNonNull(file.toAbsolutePath().getParent());
  }
}
