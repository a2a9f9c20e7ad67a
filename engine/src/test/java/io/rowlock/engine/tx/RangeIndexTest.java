package io.rowlock.engine.tx;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RangeIndexTest {
  private record Filed(TreeId tree, KeyRange range) {}

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void itFindsExactlyTheRangesThatOverlap(int seed) {
    Random random = new Random(seed);
    RangeIndex<Filed> index = new RangeIndex<>();
    List<Filed> filed = new ArrayList<>();
    List<RangeIndex.Entry<Filed>> entries = new ArrayList<>();
    for (int step = 0; step < 3000; step++) {
      if (random.nextInt(300) < filed.size()) {
        int place = random.nextInt(filed.size());
        RangeIndex.Entry<Filed> entry = entries.remove(place);
        filed.remove(place);
        index.remove(entry);
        index.remove(entry);
      } else {
        Filed thing = any(random);
        filed.add(thing);
        entries.add(new RangeIndex.Entry<>(thing.tree, thing.range, thing));
        index.add(entries.get(entries.size() - 1));
      }
      Filed asked = any(random);
      assertThat(index.overlapping(asked.tree, asked.range))
          .containsExactlyInAnyOrderElementsOf(
              filed.stream()
                  .filter(
                      each ->
                          each.tree.equals(asked.tree)
                              && !each.range.intersect(asked.range).isEmpty())
                  .toList());
    }
  }

  /** The trees share a stripe. */
  private static Filed any(Random random) {
    int from = random.nextInt(200);
    byte[] until =
        random.nextInt(20) == 0 ? null : new byte[] {(byte) (from + 1 + random.nextInt(9))};
    return new Filed(
        new TreeId(64L * random.nextInt(3)), new KeyRange(new byte[] {(byte) from}, until));
  }
}
