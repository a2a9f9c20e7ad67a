package io.rowlock.sql.pattern;

import io.rowlock.sql.pattern.RegexProgram.Op;
import io.rowlock.sql.pattern.RegexProgram.Step;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the matches of a {@link Regex} in one text, by backtracking. For one thread.
 *
 * <p>Once a search proves costly, it remembers each choice that it has made at each place, and
 * never makes it again. That keeps the cost within the text's length times the pattern's. Back
 * references and lookarounds defeat it, so a search that goes far beyond that cost fails. The JDK's
 * matcher would not do, since it recurses for each round of a loop and cannot be stopped in all of
 * them.
 */
public final class RegexMatcher {
  private static final int STEPS_PER_WORK = 256;
  private static final long FREE_STEPS = 10_000_000;
  private static final int STEPS_PER_CHARACTER_AND_PART = 4;
  private static final int MAX_STACK_BYTES = 48 << 20;
  private static final int MAX_TRIED_BITS = 1 << 28;
  private static final int FAILED = -1;
  private static final int FRAME = 3;

  private final RegexProgram program;
  private final Map<String, Integer> groupNames;
  private final String text;
  private final LongConsumer work;
  private final LongConsumer memory;
  private final int[] slots;

  /**
   * A frame is a step with the last and the first place at which it is still to be tried, or else
   * the complement of a slot with the value to give back to it.
   */
  private int[] stack = new int[8 * FRAME];

  private int top;
  private @Nullable BitSet tried;
  private long steps;
  private int nextStart;

  RegexMatcher(
      RegexProgram program,
      Map<String, Integer> groupNames,
      String text,
      LongConsumer work,
      LongConsumer memory) {
    this.program = program;
    this.groupNames = groupNames;
    this.text = text;
    this.work = work;
    this.memory = memory;
    this.slots = new int[program.slots()];
  }

  /** Finds the first match at or after an index of the text. */
  public boolean find(int from) {
    nextStart = from;
    tried = null;
    return find();
  }

  /** Finds the next match. */
  public boolean find() {
    Arrays.fill(slots, FAILED);
    top = 0;
    int last = program.matchesOnlyAtStart() ? 0 : text.length();
    for (int start = nextStart; start <= last; start = after(start)) {
      int end = run(0, start, FAILED);
      if (end != FAILED) {
        slots[0] = start;
        slots[1] = end;
        nextStart = end > start ? end : after(end);
        if (tried != null) {
          // The choices at the match's end did not fail, and the next search may meet them.
          tried.clear(end * program.choices(), (end + 1) * program.choices());
        }
        return true;
      }
    }
    return false;
  }

  public int start() {
    return slots[0];
  }

  public int end() {
    return slots[1];
  }

  public int groupCount() {
    return program.groupCount();
  }

  /** The number of the group with the name, or -1. */
  public int groupNamed(String name) {
    return groupNames.getOrDefault(name, -1);
  }

  /** What a group has matched, which is empty if it took no part. Group 0 is the whole match. */
  public String group(int number) {
    return slots[2 * number + 1] == FAILED
        ? ""
        : text.substring(slots[2 * number], slots[2 * number + 1]);
  }

  /**
   * Where the steps from the first on end their match, which must be at the goal if one is given.
   */
  private int run(int first, int start, int goal) {
    int base = top;
    int next = first;
    int at = start;
    while (true) {
      countStep();
      Step step = program.step(next++);
      switch (wasTried(step, at) ? Op.FAIL : step.op) {
        case RUN -> at = takeRun(step, next, at);
        case PREFER_NEXT -> push(step.target, at, at);
        case PREFER_TARGET -> {
          push(next, at, at);
          next = step.target;
        }
        case JUMP -> next = step.target;
        case JUMP_IF_UNMOVED -> next = slots[step.slot] == at ? step.target : next;
        case SAVE -> {
          push(~step.slot, slots[step.slot], 0);
          slots[step.slot] = at;
        }
        case ANCHOR -> at = step.anchor.holds(text, at) ? at : FAILED;
        case AGAIN, AGAIN_IN_ANY_CASE -> at = takeAgain(step, at);
        case ATOMIC, AHEAD, NOT_AHEAD, BEHIND, NOT_BEHIND -> {
          at = runIsolated(step, next, at);
          next = step.target;
        }
        case ACCEPT -> {
          if (goal == FAILED || at == goal) {
            return at;
          }
          at = FAILED;
        }
        case FAIL -> at = FAILED;
      }
      while (at == FAILED) {
        if (top == base) {
          return FAILED;
        }
        top -= FRAME;
        next = stack[top];
        if (next < 0) {
          slots[~next] = stack[top + 1];
        } else {
          at = stack[top + 1];
          if (at > stack[top + 2]) {
            stack[top + 1] = before(at);
            top += FRAME;
          }
        }
      }
    }
  }

  private int takeRun(Step run, int next, int start) {
    int at = start;
    int taken = 0;
    while (taken < run.max && at < text.length() && run.test.test(text.codePointAt(at))) {
      // Being within an unbounded run at a place is the same as starting it there.
      if (run.max == RegexNode.UNBOUNDED && wasTried(run, after(at))) {
        break;
      }
      at = after(at);
      taken++;
      countStep();
    }
    if (taken > run.min) {
      push(next, before(at), start);
    }
    return taken >= run.min ? at : FAILED;
  }

  private int takeAgain(Step step, int at) {
    int from = slots[step.slot];
    int length = slots[step.slot + 1] - from;
    if (from == FAILED || length < 0) {
      return FAILED;
    }
    for (int i = 0; i < length; i++) {
      countStep();
      if (!text.regionMatches(step.op == Op.AGAIN_IN_ANY_CASE, at + i, text, from + i, 1)) {
        return FAILED;
      }
    }
    return at + length;
  }

  private int runIsolated(Step step, int body, int at) {
    int base = top;
    boolean behind = step.op == Op.BEHIND || step.op == Op.NOT_BEHIND;
    int end = run(body, at, behind ? at : FAILED);
    for (int back = 0, from = at; behind && end == FAILED && back < step.max && from > 0; back++) {
      from = before(from);
      end = run(body, from, at);
    }
    dropChoices(base);
    boolean wanted = step.op != Op.NOT_AHEAD && step.op != Op.NOT_BEHIND;
    return (end != FAILED) != wanted ? FAILED : step.op == Op.ATOMIC ? end : at;
  }

  /** Of the frames above the base, keeps only those that restore slots. */
  private void dropChoices(int base) {
    int kept = base;
    for (int frame = base; frame < top; frame += FRAME) {
      if (stack[frame] < 0) {
        System.arraycopy(stack, frame, stack, kept, FRAME);
        kept += FRAME;
      }
    }
    top = kept;
  }

  /** Notes that the choice is being made at the place, and tells whether it was before. */
  private boolean wasTried(Step step, int at) {
    if (tried == null || step.choice < 0) {
      return false;
    }
    int bit = at * program.choices() + step.choice;
    boolean before = tried.get(bit);
    tried.set(bit);
    return before;
  }

  private void push(int first, int second, int third) {
    if (top == stack.length) {
      long bytes = 2L * top * Integer.BYTES;
      if (bytes > MAX_STACK_BYTES) {
        throw PatternError.STACK_OVERFLOW.error();
      }
      memory.accept(bytes + bytes / 2 + (tried == null ? 0 : tried.size() / Byte.SIZE));
      stack = Arrays.copyOf(stack, 2 * top);
    }
    stack[top++] = first;
    stack[top++] = second;
    stack[top++] = third;
  }

  private void countStep() {
    if (++steps % STEPS_PER_WORK != 0) {
      return;
    }
    work.accept(1);
    long places = text.length() + 1L;
    if (steps > FREE_STEPS + STEPS_PER_CHARACTER_AND_PART * places * program.weight()) {
      throw PatternError.TIME_OUT.error();
    }
    long bits = places * program.choices();
    if (tried == null && steps > 4 * places + bits / Long.SIZE && bits <= MAX_TRIED_BITS) {
      memory.accept(bits / Byte.SIZE + (long) stack.length * Integer.BYTES);
      tried = new BitSet((int) bits);
    }
  }

  private int after(int at) {
    return at + (at < text.length() ? Character.charCount(text.codePointAt(at)) : 1);
  }

  private int before(int at) {
    return at - Character.charCount(text.codePointBefore(at));
  }
}
