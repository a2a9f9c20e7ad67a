package io.rowlock.thinclient;

import java.util.Objects;

/** A class that the Java client sends as a complex object. */
public final class Person {
  private final String name;
  private final Integer age;

  public Person(String name, Integer age) {
    this.name = name;
    this.age = age;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Person that && name.equals(that.name) && Objects.equals(age, that.age);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, age);
  }

  @Override
  public String toString() {
    return name + "/" + age;
  }
}
