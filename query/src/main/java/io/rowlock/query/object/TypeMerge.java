package io.rowlock.query.object;

import io.rowlock.protocol.thin.data.BinaryType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Joins two descriptions of one binary type, or says why they cannot both be true. */
final class TypeMerge {
  private TypeMerge() {}

  static BinaryType of(@Nullable BinaryType known, BinaryType added) {
    BinaryType old =
        known != null
            ? known
            : new BinaryType(
                added.id(),
                added.name(),
                added.affinityField(),
                List.of(),
                added.isEnum(),
                List.of(),
                List.of());
    if (!old.name().equals(added.name())) {
      throw ObjectError.DUPLICATE_TYPE.error(old.id(), old.name(), added.name());
    }
    if (!Objects.equals(old.affinityField(), added.affinityField())) {
      throw ObjectError.OTHER_AFFINITY.error(
          old.name(), String.valueOf(old.affinityField()), String.valueOf(added.affinityField()));
    }
    if (old.isEnum() != added.isEnum()) {
      throw ObjectError.OTHER_KIND.error(old.isEnum() ? "enum" : "non-enum", old.name());
    }
    List<BinaryType.EnumConstant> constants =
        union(old, old.constants(), added.constants(), BinaryType.EnumConstant::name);
    return new BinaryType(
        old.id(),
        old.name(),
        old.affinityField(),
        union(old, old.fields(), added.fields(), BinaryType.Field::name),
        old.isEnum(),
        union(old, List.of(), constants, BinaryType.EnumConstant::ordinal),
        union(old, old.schemas(), added.schemas(), BinaryType.Schema::id));
  }

  private static <T, K> List<T> union(
      BinaryType type, List<T> old, List<T> added, Function<T, K> identity) {
    Map<K, T> all = new LinkedHashMap<>();
    old.forEach(part -> all.put(identity.apply(part), part));
    for (T part : added) {
      T same = all.putIfAbsent(identity.apply(part), part);
      if (same != null && !same.equals(part)) {
        throw ObjectError.OTHER_PART.error(type.name(), type.id(), same, part);
      }
    }
    return List.copyOf(all.values());
  }
}
