package io.rowlock.tools.backup;

import com.google.protobuf.ByteString;
import io.rowlock.engine.backup.BackupSummary;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.DraftFile;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.Printable;
import io.rowlock.tools.Progress;
import io.rowlock.tools.Tool;
import io.rowlock.tools.remote.ConnectionFlags;
import io.rowlock.tools.remote.XClient;
import io.rowlock.tools.remote.XResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rowlock backup}. */
@CommandLine.Command(
    name = "backup",
    description = {
      "Saves one snapshot of a running server in a file, and verifies it.",
      "The account needs SUPER and SELECT on *.*."
    })
public final class BackupCommand implements Tool {
  @Parameters(paramLabel = "FILE", description = "The backup to write, on this host.")
  Path file = Path.of("");

  @Option(names = "--overwrite", description = "Replace the file, once the new one is verified.")
  boolean overwrite;

  @Mixin ConnectionFlags connection = new ConnectionFlags();

  @Override
  public ExitStatus run(Host host) {
    if (file.toString().equals("-")) {
      throw new CommandException(
          ExitStatus.USAGE, "a backup is read back, so it needs a file and not standard output");
    }
    try (DraftFile draft = new DraftFile(file, overwrite)) {
      long bytes = download(draft.output(), host);
      draft.sync();
      BackupSummary summary = BackupFile.verify(draft.path(), host);
      draft.publish();
      host.say(
          "Wrote and verified "
              + file
              + " ("
              + Printable.count(bytes, "byte")
              + "): "
              + BackupFile.describe(summary)
              + ".");
      return ExitStatus.OK;
    } catch (IOException e) {
      throw CommandException.cannot("write " + file, e);
    }
  }

  private long download(OutputStream out, Host host) throws IOException {
    try (XClient client = connection.connect(host);
        Progress progress = new Progress(host, "Receiving", "byte", 0)) {
      XResponse reply = client.admin("backup", Map.of());
      long bytes = 0;
      while (reply.nextSet() != null) {
        for (ByteString piece = reply.nextBytes(); piece != null; piece = reply.nextBytes()) {
          piece.writeTo(out);
          bytes += piece.size();
          progress.reach(bytes);
        }
      }
      return bytes;
    }
  }
}
