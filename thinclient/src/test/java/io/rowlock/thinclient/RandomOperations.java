package io.rowlock.thinclient;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.client.ClientCache;

/** Does the same to a cache and to a map, and compares each answer. */
final class RandomOperations {
  private RandomOperations() {}

  static void compare(
      ClientCache<Integer, Integer> cache, Map<Integer, Integer> model, Random random, int count) {
    for (int i = 0; i < count; i++) {
      int key = random.nextInt(4);
      Integer value = random.nextInt(3);
      Integer other = random.nextInt(3);
      switch (random.nextInt(12)) {
        case 0 -> assertThat(cache.get(key)).isEqualTo(model.get(key));
        case 1 -> assertThat(cache.containsKey(key)).isEqualTo(model.containsKey(key));
        case 2 -> assertThat(cache.getAndPut(key, value)).isEqualTo(model.put(key, value));
        case 3 ->
            assertThat(cache.putIfAbsent(key, value))
                .isEqualTo(model.putIfAbsent(key, value) == null);
        case 4 ->
            assertThat(cache.getAndPutIfAbsent(key, value))
                .isEqualTo(model.putIfAbsent(key, value));
        case 5 ->
            assertThat(cache.replace(key, value)).isEqualTo(model.replace(key, value) != null);
        case 6 -> assertThat(cache.getAndReplace(key, value)).isEqualTo(model.replace(key, value));
        case 7 ->
            assertThat(cache.replace(key, other, value))
                .isEqualTo(model.replace(key, other, value));
        case 8 -> assertThat(cache.remove(key)).isEqualTo(model.remove(key) != null);
        case 9 -> assertThat(cache.remove(key, value)).isEqualTo(model.remove(key, value));
        case 10 -> assertThat(cache.getAndRemove(key)).isEqualTo(model.remove(key));
        default -> {
          cache.put(key, value);
          model.put(key, value);
        }
      }
    }
    assertThat(ThinFixture.scan(cache, new ScanQuery<>())).isEqualTo(model);
  }
}
