package io.rowlock.server.monitor;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockResult;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.system.LockNames;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The latest deadlocks. Thread-safe. */
final class DeadlockHistory {
  static final int LENGTH = 20;

  /** Of a longer cycle, only the start is kept. */
  private static final int MAX_MEMBERS = 16;

  private record Member(TransactionOwner party, LockKey awaited, @Nullable String statement) {}

  private final Database database;
  private final Deque<Entry> entries = new ArrayDeque<>();

  DeadlockHistory(Database database) {
    this.database = database;
  }

  /** On the victim's event loop, so it reads no row. */
  Entry add(LockResult.Deadlock deadlock) {
    List<Member> members = new ArrayList<>();
    for (int i = 0; i < Math.min(deadlock.cycle().size(), MAX_MEMBERS); i++) {
      LockOwner owner = deadlock.cycle().get(i);
      Connection connection = database.connections().find(owner.connectionId());
      members.add(
          new Member(
              TransactionOwner.of(owner, connection),
              deadlock.awaited().get(i),
              OverviewReader.soleStatementOf(connection)));
    }
    Entry entry = new Entry(database.clock().millis(), deadlock.cycle().size(), members);
    synchronized (entries) {
      entries.addFirst(entry);
      if (entries.size() > LENGTH) {
        entries.removeLast();
      }
    }
    return entry;
  }

  /** Newest first. It may read rows. */
  List<Overview.Deadlock> describe() {
    List<Entry> latest;
    synchronized (entries) {
      latest = List.copyOf(entries);
    }
    return latest.stream().map(Entry::describe).toList();
  }

  /** One deadlock. Its locks are put into words once, when somebody first wants them. */
  final class Entry {
    private final long epochMillis;
    private final int length;
    private final List<Member> members;
    private Overview.@Nullable Deadlock described;

    private Entry(long epochMillis, int length, List<Member> members) {
      this.epochMillis = epochMillis;
      this.length = length;
      this.members = members;
    }

    /** For the log. */
    String sentence() {
      List<Overview.Link> cycle = describe().cycle();
      StringJoiner steps =
          new StringJoiner("; ", "Deadlock, of which the first is rolled back: ", "");
      for (int i = 0; i < cycle.size(); i++) {
        Overview.Link link = cycle.get(i);
        steps.add(
            link.party()
                + " waits for "
                + LogText.quote(link.lock())
                + (link.statement() == null ? "" : " in " + LogText.quote(link.statement()))
                + ", behind "
                + (i + 1 == cycle.size() && length > cycle.size()
                    ? (length - cycle.size()) + " more"
                    : "transaction " + cycle.get((i + 1) % cycle.size()).party().transaction()));
      }
      return steps.toString();
    }

    private synchronized Overview.Deadlock describe() {
      if (described == null) {
        LockNames names = new LockNames(database);
        described =
            new Overview.Deadlock(
                epochMillis,
                length,
                members.stream()
                    .map(
                        member ->
                            new Overview.Link(
                                member.party,
                                OverviewReader.nameOf(names, member.awaited),
                                member.statement))
                    .toList());
      }
      return described;
    }
  }
}
