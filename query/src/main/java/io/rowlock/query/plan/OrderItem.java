package io.rowlock.query.plan;

import io.rowlock.query.exec.SortKey;
import java.util.List;

/** One item of an ORDER BY. */
public record OrderItem(Bound value, boolean descending, boolean nullsFirst) {
  public static SortKey keyOf(List<OrderItem> items) {
    return new SortKey(
        items.stream()
            .map(item -> new SortKey.Item(item.value.expr(), item.descending, item.nullsFirst))
            .toList());
  }

  public static List<Bound> valuesOf(List<OrderItem> items) {
    return items.stream().map(OrderItem::value).toList();
  }

  public OrderItem of(Bound other) {
    return new OrderItem(other, descending, nullsFirst);
  }
}
