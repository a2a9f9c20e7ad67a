package io.rowlock.query.catalog;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.pcollections.PSortedMap;
import org.pcollections.TreePMap;

/**
 * Finds the entries of one version of the catalog by something other than their keys. Immutable.
 */
public final class CatalogIndex {
  /** Gives the terms under which an entry is found. It depends on nothing else, and never fails. */
  @FunctionalInterface
  public interface Terms {
    Stream<String> of(CatalogEntry entry);
  }

  /** A term, and the key of an entry that has it. */
  private record Posting(String term, byte[] key) {
    static final Comparator<Posting> ORDER =
        Comparator.comparing(Posting::term).thenComparing(Posting::key, Arrays::compareUnsigned);

    /** Sorts before every posting of the term, and after those of lesser terms. */
    static Posting before(String term) {
      return new Posting(term, new byte[0]);
    }
  }

  private final Terms terms;
  private final PSortedMap<Posting, CatalogEntry> postings;

  CatalogIndex(Terms terms) {
    this(terms, TreePMap.empty(Posting.ORDER));
  }

  private CatalogIndex(Terms terms, PSortedMap<Posting, CatalogEntry> postings) {
    this.terms = terms;
    this.postings = postings;
  }

  /** Terms that only tables have. */
  public static Terms ofTables(Function<TableDefinition, Stream<String>> terms) {
    return entry -> entry instanceof TableDefinition table ? terms.apply(table) : Stream.empty();
  }

  /** The entries of a kind that have the term, in order of schema and name. */
  public <T> Stream<T> find(Class<T> kind, String term) {
    return Stream.iterate(
            postings.higherEntry(Posting.before(term)),
            posting -> posting != null && posting.getKey().term.equals(term),
            posting -> postings.higherEntry(posting.getKey()))
        .map(Map.Entry::getValue)
        .filter(kind::isInstance)
        .map(kind::cast);
  }

  /** The terms that start so, each once, however many entries have it. */
  public Stream<String> termsStartingWith(String prefix) {
    return Stream.iterate(
            postings.higherKey(Posting.before(prefix)),
            posting -> posting != null && posting.term.startsWith(prefix),
            posting -> postings.higherKey(Posting.before(posting.term + '\0')))
        .map(Posting::term);
  }

  public boolean isEmpty() {
    return postings.isEmpty();
  }

  CatalogIndex with(Collection<Catalog.Stored> removed, Collection<Catalog.Stored> added) {
    PSortedMap<Posting, CatalogEntry> next = postings;
    for (Catalog.Stored row : removed) {
      next = next.minusAll(postingsOf(row));
    }
    for (Catalog.Stored row : added) {
      for (Posting posting : postingsOf(row)) {
        next = next.plus(posting, row.entry());
      }
    }
    return new CatalogIndex(terms, next);
  }

  private List<Posting> postingsOf(Catalog.Stored row) {
    return terms.of(row.entry()).map(term -> new Posting(term, row.key())).toList();
  }
}
