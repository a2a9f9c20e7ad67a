package io.rowlock.protocol.thin;

import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The body of {@link Op#START_TRANSACTION}: {@code i8 concurrency, i8 isolation, i64 time-out, str
 * label}. The answer is the transaction's {@code i32} id.
 *
 * @param timeoutMillis counted from the start; 0 for none
 */
public record TransactionOptions(
    Concurrency concurrency, Isolation isolation, long timeoutMillis, @Nullable String label) {
  /** When a transaction takes its locks. */
  public enum Concurrency {
    OPTIMISTIC(0),
    PESSIMISTIC(1);

    private final int code;

    Concurrency(int code) {
      this.code = code;
    }
  }

  /** What a transaction's reads promise. */
  public enum Isolation {
    READ_COMMITTED(0),
    REPEATABLE_READ(1),
    SERIALIZABLE(2);

    private final int code;

    Isolation(int code) {
      this.code = code;
    }
  }

  public static TransactionOptions read(WireReader in) {
    return new TransactionOptions(
        withCode(in.readByte(), Concurrency.values(), each -> each.code, "concurrency"),
        withCode(in.readByte(), Isolation.values(), each -> each.code, "isolation"),
        in.readLong(),
        in.readNullableString());
  }

  public void write(WireWriter out) {
    out.writeByte(concurrency.code)
        .writeByte(isolation.code)
        .writeLong(timeoutMillis)
        .writeString(label);
  }

  private static <T> T withCode(int code, T[] choices, ToIntFunction<T> codeOf, String what) {
    for (T choice : choices) {
      if (codeOf.applyAsInt(choice) == code) {
        return choice;
      }
    }
    throw new MalformedException("Unknown transaction " + what + " " + code);
  }
}
