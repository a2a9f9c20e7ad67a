package io.rowlock.query.variable;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.value.Value;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A variable of MySQL's that no code of Rowlock reads. It is a line of {@code tuning.txt} or {@code
 * fixed.txt}: its name, its {@link Scope}, its default, and its values. Those are {@code flag},
 * {@code text(length)}, words between bars, or a range {@code min..max} that may lack its end.
 */
public final class ListedVariable implements SystemVariable {
  public static final Map<String, ListedVariable> BY_NAME =
      Stream.concat(read("tuning.txt", false), read("fixed.txt", true))
          .collect(Collectors.toUnmodifiableMap(ListedVariable::sqlName, variable -> variable));

  private final String name;
  private final Scope scope;
  private final Domain domain;
  private final Value initial;
  private final boolean fixed;

  private ListedVariable(String[] fields, boolean fixed) {
    this.name = fields[0];
    this.scope = Scope.valueOf(fields[1].toUpperCase(Locale.ROOT));
    this.domain = domainOf(fields[3]);
    this.initial = domain.accept(name, valueOf(fields[2]));
    this.fixed = fixed;
  }

  /** Whether it can have only its default. Any other has no effect. */
  public boolean isFixed() {
    return fixed;
  }

  @Override
  public String sqlName() {
    return name;
  }

  @Override
  public Scope scope() {
    return scope;
  }

  @Override
  public Value initial() {
    return initial;
  }

  @Override
  public Value accept(Value value) {
    Value accepted = domain.accept(name, value);
    if (fixed && !accepted.text().equalsIgnoreCase(initial.text())) {
      throw GeneralError.NOT_SUPPORTED.error(name + " = " + show(accepted));
    }
    return fixed ? initial : accepted;
  }

  @Override
  public String show(Value value) {
    return domain.show(value);
  }

  private static Stream<ListedVariable> read(String file, boolean fixed) {
    try (InputStream in = requireNonNull(ListedVariable.class.getResourceAsStream(file), file)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> new ListedVariable(line.split(" +", -1), fixed));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static Domain domainOf(String values) {
    if (values.equals("flag")) {
      return Domain.FLAG;
    }
    if (values.startsWith("text(")) {
      return Domain.text(Integer.parseInt(values.replaceAll("\\D", "")));
    }
    String[] ends = values.split("\\.\\.", -1);
    if (ends.length == 1) {
      return Domain.oneOf(values.split("\\|", -1));
    }
    return ends[0].contains(".")
        ? Domain.between(new BigDecimal(ends[0]), new BigDecimal(ends[1]))
        : Domain.between(Long.parseLong(ends[0]), ends[1].isEmpty() ? -1 : Long.parseLong(ends[1]));
  }

  private static Value valueOf(String text) {
    if (!Character.isDigit(text.charAt(0))) {
      return Value.of(text.replace("'", ""));
    }
    return text.contains(".")
        ? Value.of(new BigDecimal(text))
        : Value.ofUnsigned(Long.parseUnsignedLong(text));
  }
}
