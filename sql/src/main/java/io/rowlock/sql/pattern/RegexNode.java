package io.rowlock.sql.pattern;

import io.rowlock.sql.pattern.RegexProgram.Op;
import io.rowlock.sql.pattern.RegexProgram.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** A part of a parsed regular expression. */
sealed interface RegexNode {
  /** As a count or a length: no limit. */
  int UNBOUNDED = Integer.MAX_VALUE;

  /** Appends the steps that match it. */
  void emit(RegexProgram out);

  /** The most characters that it matches. */
  default long maxLength() {
    return 0;
  }

  default boolean mayBeEmpty() {
    return true;
  }

  /** One character that passes the test. */
  record Single(IntPredicate test) implements RegexNode {
    @Override
    public void emit(RegexProgram out) {
      out.addRun(test, 1, 1);
    }

    @Override
    public long maxLength() {
      return 1;
    }

    @Override
    public boolean mayBeEmpty() {
      return false;
    }
  }

  /** Parts that follow each other. */
  record Series(List<RegexNode> parts) implements RegexNode {
    @Override
    public void emit(RegexProgram out) {
      parts.forEach(part -> part.emit(out));
    }

    @Override
    public long maxLength() {
      return Math.min(UNBOUNDED, parts.stream().mapToLong(RegexNode::maxLength).sum());
    }

    @Override
    public boolean mayBeEmpty() {
      return parts.stream().allMatch(RegexNode::mayBeEmpty);
    }
  }

  /** Parts of which the first that leads to a match is taken. */
  record Either(List<RegexNode> parts) implements RegexNode {
    @Override
    public void emit(RegexProgram out) {
      List<Step> exits = new ArrayList<>();
      for (RegexNode part : parts.subList(0, parts.size() - 1)) {
        Step fork = out.add(Op.PREFER_NEXT);
        part.emit(out);
        exits.add(out.add(Op.JUMP));
        fork.target = out.size();
      }
      parts.get(parts.size() - 1).emit(out);
      exits.forEach(exit -> exit.target = out.size());
    }

    @Override
    public long maxLength() {
      return parts.stream().mapToLong(RegexNode::maxLength).max().orElse(0);
    }

    @Override
    public boolean mayBeEmpty() {
      return parts.stream().anyMatch(RegexNode::mayBeEmpty);
    }
  }

  /** A numbered group. */
  record Capture(int group, RegexNode body) implements RegexNode {
    @Override
    public void emit(RegexProgram out) {
      out.add(Op.SAVE).slot = 2 * group;
      body.emit(out);
      out.add(Op.SAVE).slot = 2 * group + 1;
    }

    @Override
    public long maxLength() {
      return body.maxLength();
    }

    @Override
    public boolean mayBeEmpty() {
      return body.mayBeEmpty();
    }
  }

  /** A part, between so many times. */
  record Repetition(RegexNode body, int min, int max, boolean greedy) implements RegexNode {
    @Override
    public void emit(RegexProgram out) {
      if (greedy && body instanceof Single single) {
        if (min > 0) {
          out.addRun(single.test, min, min);
        }
        if (max > min) {
          out.addRun(single.test, 0, max == UNBOUNDED ? max : max - min);
        }
        return;
      }
      for (int i = 0; i < min; i++) {
        out.count(1);
        body.emit(out);
      }
      Op fork = greedy ? Op.PREFER_NEXT : Op.PREFER_TARGET;
      List<Step> exits = new ArrayList<>();
      if (max == UNBOUNDED) {
        emitLoop(out, fork, exits);
      }
      for (int i = min; max != UNBOUNDED && i < max; i++) {
        exits.add(out.add(fork));
        body.emit(out);
      }
      exits.forEach(exit -> exit.target = out.size());
    }

    private void emitLoop(RegexProgram out, Op fork, List<Step> exits) {
      int start = out.size();
      exits.add(out.add(fork));
      if (body.mayBeEmpty()) {
        int slot = out.newSlot();
        out.add(Op.SAVE).slot = slot;
        body.emit(out);
        Step stuck = out.add(Op.JUMP_IF_UNMOVED);
        stuck.slot = slot;
        exits.add(stuck);
      } else {
        body.emit(out);
      }
      out.add(Op.JUMP).target = start;
    }

    @Override
    public long maxLength() {
      return Math.min(UNBOUNDED, body.maxLength() * max);
    }

    @Override
    public boolean mayBeEmpty() {
      return min == 0 || body.mayBeEmpty();
    }
  }

  /** An atomic group or a lookaround: its first match is the only one that is tried. */
  record Isolated(Op op, RegexNode body) implements RegexNode {
    @Override
    public void emit(RegexProgram out) {
      Step step = out.add(op);
      step.max = (int) body.maxLength();
      if (step.max == UNBOUNDED && (op == Op.BEHIND || op == Op.NOT_BEHIND)) {
        throw PatternError.LOOKBEHIND_UNBOUNDED.error();
      }
      out.addIsolated(body);
      step.target = out.size();
    }

    @Override
    public long maxLength() {
      return op == Op.ATOMIC ? body.maxLength() : 0;
    }

    @Override
    public boolean mayBeEmpty() {
      return op != Op.ATOMIC || body.mayBeEmpty();
    }
  }

  /** A condition on the place, which takes no character. */
  record At(Anchor anchor) implements RegexNode {
    @Override
    public void emit(RegexProgram out) {
      out.add(Op.ANCHOR).anchor = anchor;
    }
  }

  /** The text that a group has matched, once more. */
  record BackReference(int group, boolean ignoresCase) implements RegexNode {
    @Override
    public void emit(RegexProgram out) {
      out.add(ignoresCase ? Op.AGAIN_IN_ANY_CASE : Op.AGAIN).slot = 2 * group;
    }

    @Override
    public long maxLength() {
      return UNBOUNDED;
    }
  }
}
