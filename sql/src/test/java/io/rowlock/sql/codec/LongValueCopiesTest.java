package io.rowlock.sql.codec;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** How large a request may be depends on how often its longest value is copied. */
class LongValueCopiesTest {
  private static final String LONG = "x".repeat(3 << 20);

  @Test
  void aLiteralIsCopiedOnceOrWithEscapesTwice() {
    String plain = "SELECT 1 FROM t WHERE a = '" + LONG + "'";
    String escaped = "SELECT 1 FROM t WHERE a = '''\\n" + LONG + "'";
    assertThat(copies(() -> Parser.parse(plain, Syntax.MYSQL))).isEqualTo(1);
    assertThat(copies(() -> Parser.parse(escaped, Syntax.MYSQL))).isEqualTo(2);
  }

  @Test
  void aShortColumnBehindALongOneCostsNoCopy() {
    RowCodec codec = new RowCodec(List.of(SqlType.LONGTEXT, SqlType.INT));
    Value[] row = {Value.of(LONG), Value.of(7)};
    // The text's bytes, the buffer and the row.
    assertThat(copies(() -> codec.encode(row, 0))).isEqualTo(3);
  }

  /** Of a second run, since the first also loads classes. */
  private static long copies(Supplier<?> work) {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    assertThat(work.get()).isNotNull();
    long before = threads.getCurrentThreadAllocatedBytes();
    var unused = work.get();
    return (threads.getCurrentThreadAllocatedBytes() - before) / LONG.length();
  }
}
