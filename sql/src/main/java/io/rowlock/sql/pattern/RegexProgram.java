package io.rowlock.sql.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** The steps that a {@link RegexMatcher} runs. Nothing changes once the constructor has ended. */
final class RegexProgram {
  /** What a step does. Unless it says otherwise, the next step follows. */
  enum Op {
    /** Takes between min and max characters that pass the test, as many as lead to a match. */
    RUN,
    /** Goes on with the next step, and with the target if that fails. */
    PREFER_NEXT,
    PREFER_TARGET,
    JUMP,
    /**
     * Ends a loop whose last round took no character, since the place is still that in the slot.
     */
    JUMP_IF_UNMOVED,
    /** Puts the place into the slot. */
    SAVE,
    ANCHOR,
    /** Takes the text between the places in the slot and the one after it. */
    AGAIN,
    AGAIN_IN_ANY_CASE,
    /** This and the four lookarounds run the steps up to their target as a match of its own. */
    ATOMIC,
    AHEAD,
    NOT_AHEAD,
    BEHIND,
    NOT_BEHIND,
    FAIL,
    ACCEPT
  }

  /** One step, with the fields that its {@link Op} names. */
  static final class Step {
    final Op op;
    int target;
    int slot;
    int min;
    int max;
    IntPredicate test = c -> false;
    Anchor anchor = Anchor.TEXT_START;

    /** Its number among the choices whose failure at a place is final, or else -1. */
    int choice = -1;

    private Step(Op op) {
      this.op = op;
    }
  }

  private final List<Step> steps = new ArrayList<>();
  private final int groupCount;
  private int slots;
  private int choices;
  private int weight;

  /** Whether what happens after the steps now being added depends on nothing but the place. */
  private boolean placeDecides;

  RegexProgram(RegexNode root, int groupCount, boolean hasBackReferences) {
    this.groupCount = groupCount;
    slots = 2 * (groupCount + 1);
    placeDecides = !hasBackReferences;
    root.emit(this);
    add(Op.ACCEPT);
  }

  Step add(Op op) {
    count(1);
    Step step = new Step(op);
    steps.add(step);
    if (op == Op.PREFER_NEXT || op == Op.PREFER_TARGET) {
      number(step);
    }
    return step;
  }

  void addRun(IntPredicate test, int min, int max) {
    Step step = add(Op.RUN);
    step.test = test;
    step.min = min;
    step.max = max;
    count(max == RegexNode.UNBOUNDED ? 0 : max - 1);
    if (min < max) {
      number(step);
    }
  }

  void addIsolated(RegexNode body) {
    boolean outer = placeDecides;
    placeDecides = false;
    body.emit(this);
    add(Op.ACCEPT);
    placeDecides = outer;
  }

  private void number(Step choice) {
    choice.choice = placeDecides ? choices++ : -1;
  }

  /** Adds to the {@link #weight}, and fails if that is too much. */
  void count(int more) {
    weight += more;
    if (weight > Regex.MAX_PROGRAM) {
      throw PatternError.TOO_BIG.error();
    }
  }

  int newSlot() {
    return slots++;
  }

  Step step(int index) {
    return steps.get(index);
  }

  int size() {
    return steps.size();
  }

  /** How many steps it would have if each took one character. */
  int weight() {
    return weight;
  }

  int groupCount() {
    return groupCount;
  }

  int slots() {
    return slots;
  }

  int choices() {
    return choices;
  }

  boolean matchesOnlyAtStart() {
    return step(0).op == Op.ANCHOR && step(0).anchor.equals(Anchor.TEXT_START);
  }
}
