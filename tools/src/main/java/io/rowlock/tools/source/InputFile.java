package io.rowlock.tools.source;

import io.rowlock.tools.Host;
import io.rowlock.tools.Progress;
import io.rowlock.tools.text.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Bytes that can be read several times. Those of a pipe are first copied to a temporary file. */
public final class InputFile implements AutoCloseable {
  /** What people give by mistake, by the first bytes in ISO 8859-1. */
  private static final Map<String, String> OTHER_KINDS =
      Map.of(
          "PK\3\4", "a workbook or a ZIP archive; save the sheet as CSV, or unpack it",
          "\u00d0\u00cf\21\u00e0", "a workbook; save the sheet as CSV",
          "\37\u008b", "compressed with gzip; unpack it, or pipe it in through zcat",
          "ROWLOCKB", "a backup; use rowlock restore");

  private final Path path;
  private final FileChannel channel;

  private InputFile(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  /** The path {@code -} stands for standard input. */
  public static InputFile open(Path path, Host host) throws IOException {
    if (path.toString().equals("-")) {
      return spool(path, host.in(), host);
    } else if (Files.isRegularFile(path)) {
      return new InputFile(path, FileChannel.open(path));
    }
    try (InputStream pipe = Files.newInputStream(path)) {
      return spool(path, pipe, host);
    }
  }

  private static InputFile spool(Path path, InputStream in, Host host) throws IOException {
    FileChannel copy =
        FileChannel.open(
            Files.createTempFile("rowlock", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    try (Progress progress = new Progress(host, "Receiving", "byte", 0)) {
      OutputStream out = Channels.newOutputStream(copy);
      byte[] buffer = new byte[64 << 10];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        out.write(buffer, 0, count);
        progress.reach(copy.position());
      }
      return new InputFile(path, copy);
    } catch (IOException e) {
      copy.close();
      throw e;
    }
  }

  Path path() {
    return path;
  }

  /** From the start. Whatever was returned before may no longer be read. */
  TextInput text(@Nullable Charset encoding) throws IOException {
    ByteBuffer start = ByteBuffer.allocate(8);
    channel.read(start, 0);
    String magic = new String(start.array(), StandardCharsets.ISO_8859_1);
    OTHER_KINDS.forEach(
        (prefix, kind) -> {
          if (magic.startsWith(prefix)) {
            throw new BadInput("the file is " + kind);
          }
        });
    return new TextInput(Channels.newInputStream(channel.position(0)), encoding);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
