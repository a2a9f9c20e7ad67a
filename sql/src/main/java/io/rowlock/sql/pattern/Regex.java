package io.rowlock.sql.pattern;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.function.LongConsumer;

/** A compiled regular expression in RE2's syntax, which matches in time linear in the text. */
public final class Regex {
  private static final int STEPS_PER_WORK = 256;

  private final Pattern pattern;

  private Regex(Pattern pattern) {
    this.pattern = pattern;
  }

  /** The flags are those of RE2/J's {@link Pattern}. */
  public static Regex compile(String source, int flags) {
    RegexBudget.check(source, (flags & Pattern.CASE_INSENSITIVE) != 0);
    try {
      return new Regex(Pattern.compile(source, flags));
    } catch (PatternSyntaxException invalid) {
      String reason = invalid.getDescription();
      if (reason.contains("missing closing ]")) {
        throw PatternError.UNCLOSED_BRACKET.error();
      }
      throw reason.contains(")")
          ? PatternError.MISMATCHED_PARENTHESIS.error()
          : PatternError.SYNTAX.error(reason);
    }
  }

  /** A matcher that reports its work as it reads, to a consumer that may throw. */
  public Matcher matcher(String text, LongConsumer work) {
    int stepsPerCharacter = pattern.programSize();
    boolean cheap = (long) text.length() * stepsPerCharacter < STEPS_PER_WORK;
    return pattern.matcher(cheap ? text : new MeteredText(text, stepsPerCharacter, work));
  }

  private static final class MeteredText implements CharSequence {
    private final String text;
    private final int stepsPerCharacter;
    private final LongConsumer work;
    private int steps;

    MeteredText(String text, int stepsPerCharacter, LongConsumer work) {
      this.text = text;
      this.stepsPerCharacter = stepsPerCharacter;
      this.work = work;
    }

    @Override
    public char charAt(int index) {
      steps += stepsPerCharacter;
      if (steps >= STEPS_PER_WORK) {
        work.accept(steps / STEPS_PER_WORK);
        steps %= STEPS_PER_WORK;
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
