package io.rowlock.query.optimize;

import io.rowlock.engine.row.Direction;
import io.rowlock.query.exec.AccessPath;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.table.Index;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One way through an index.
 *
 * @param entries how many it reads, if it is read to its end
 * @param seeks how often it then descends the tree
 * @param startup how many of those descents come before its first row
 */
record Route(
    List<IndexMatch> matches,
    @Nullable IndexMatch rest,
    AccessPath path,
    double entries,
    double seeks,
    double startup) {
  /** Straight through the keys of the matches. */
  static Route of(List<IndexMatch> matches, Direction direction, double entries) {
    double seeks = 0;
    for (IndexMatch match : matches) {
      seeks += match.combinations();
    }
    return new Route(
        matches,
        null,
        new AccessPath(ShortLists.map(matches, IndexMatch::box), direction, null),
        entries,
        seeks,
        1);
  }

  Index index() {
    return path.index();
  }

  boolean isRestricted() {
    return matches.get(0).box().isRestricted() || (rest != null && rest.box().isRestricted());
  }

  /** The conditions that choose what it reads. */
  Stream<Bound> sources() {
    return Stream.concat(matches.stream(), Stream.ofNullable(rest))
        .flatMap(match -> match.terms().stream())
        .map(Terms.Term::source)
        .distinct();
  }
}
