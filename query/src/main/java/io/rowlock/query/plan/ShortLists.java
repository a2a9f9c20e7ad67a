package io.rowlock.query.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Loops for the planning that every statement passes through. Its lists are mostly empty or have
 * one element, so setting up a stream costs several times the work itself.
 */
public final class ShortLists {
  private ShortLists() {}

  public static <T, R> List<R> map(List<T> list, Function<? super T, ? extends R> function) {
    List<R> results = new ArrayList<>(list.size());
    for (int i = 0; i < list.size(); i++) {
      results.add(function.apply(list.get(i)));
    }
    return results;
  }

  public static <T> List<T> filter(List<T> list, Predicate<? super T> test) {
    List<T> kept = new ArrayList<>(list.size());
    for (int i = 0; i < list.size(); i++) {
      if (test.test(list.get(i))) {
        kept.add(list.get(i));
      }
    }
    return kept;
  }

  public static <T> boolean any(List<T> list, Predicate<? super T> test) {
    return has(list, test, true);
  }

  public static <T> boolean all(List<T> list, Predicate<? super T> test) {
    return !has(list, test, false);
  }

  private static <T> boolean has(List<T> list, Predicate<? super T> test, boolean outcome) {
    for (int i = 0; i < list.size(); i++) {
      if (test.test(list.get(i)) == outcome) {
        return true;
      }
    }
    return false;
  }
}
