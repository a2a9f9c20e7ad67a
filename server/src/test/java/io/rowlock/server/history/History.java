package io.rowlock.server.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Transactions that appended unique numbers to lists and read whole lists. A list's final value
 * gives the order of its versions, from which the dependencies between transactions follow.
 */
final class History {
  /** One transaction. */
  static final class Transaction {
    final String level;
    final List<Read> reads = new ArrayList<>();
    final Map<String, List<Integer>> appends = new HashMap<>();
    boolean committed;

    Transaction(String level) {
      this.level = level;
    }

    void read(String key, List<Integer> list) {
      reads.add(new Read(key, list));
    }

    void appended(String key, int element) {
      appends.computeIfAbsent(key, unused -> new ArrayList<>()).add(element);
    }

    @Override
    public String toString() {
      return level + " read " + reads + " appended " + appends;
    }
  }

  record Read(String key, List<Integer> list) {}

  /** How a later transaction depends on an earlier one. */
  enum Dependency {
    /** It appended after the other. */
    WRITE_WRITE,
    /** It read what the other appended. */
    WRITE_READ,
    /** It appended what the other did not see. */
    READ_WRITE
  }

  private final List<Transaction> committed;
  private final Map<String, List<Integer>> finalLists;
  private final Map<Integer, Transaction> authors = new HashMap<>();

  History(Collection<Transaction> transactions, Map<String, List<Integer>> finalLists) {
    this.committed = transactions.stream().filter(transaction -> transaction.committed).toList();
    this.finalLists = finalLists;
    committed.forEach(
        transaction ->
            transaction
                .appends
                .values()
                .forEach(list -> list.forEach(element -> authors.put(element, transaction))));
  }

  /**
   * No append is lost, doubled or left by a rollback, and nobody read a state that never was
   * committed.
   */
  void verifyReadsAndWrites() {
    assertThat(finalLists.values().stream().flatMap(List::stream).sorted().toList())
        .isEqualTo(authors.keySet().stream().sorted().toList());
    for (Transaction reader : committed) {
      for (Read read : reader.reads) {
        List<Integer> whole = finalLists.get(read.key);
        int length = read.list.size();
        assertThat(read.list).as("%s", reader).isEqualTo(whole.subList(0, length));
        if (length > 0 && length < whole.size() && authors.get(whole.get(length - 1)) != reader) {
          assertThat(authors.get(whole.get(length)))
              .as("%s saw half a transaction", reader)
              .isNotSameAs(authors.get(whole.get(length - 1)));
        }
      }
    }
  }

  /**
   * The transactions that are in or behind a cycle of these dependencies; empty if there is none.
   */
  Set<Transaction> cyclesOf(Set<Dependency> kinds) {
    Map<Transaction, Set<Transaction>> earlier = new HashMap<>();
    committed.forEach(transaction -> earlier.put(transaction, new HashSet<>()));
    for (List<Integer> list :
        kinds.contains(Dependency.WRITE_WRITE) ? finalLists.values() : List.<List<Integer>>of()) {
      IntStream.range(1, list.size())
          .forEach(i -> earlier.get(authors.get(list.get(i))).add(authors.get(list.get(i - 1))));
    }
    for (Transaction reader : committed) {
      for (Read read : reader.reads) {
        List<Integer> whole = finalLists.get(read.key);
        int length = read.list.size();
        if (length > 0 && kinds.contains(Dependency.WRITE_READ)) {
          earlier.get(reader).add(authors.get(whole.get(length - 1)));
        }
        if (length < whole.size() && kinds.contains(Dependency.READ_WRITE)) {
          earlier.get(authors.get(whole.get(length))).add(reader);
        }
      }
    }
    earlier.forEach((transaction, before) -> before.remove(transaction));
    while (earlier.values().removeIf(Set::isEmpty)) {
      earlier.values().forEach(before -> before.retainAll(earlier.keySet()));
    }
    return earlier.keySet();
  }
}
