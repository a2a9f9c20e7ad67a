package io.rowlock.sql.json.schema;

import com.networknt.schema.ExecutionConfig;
import com.networknt.schema.ExecutionContext;
import io.rowlock.sql.json.JsonValue;
import java.util.function.LongConsumer;

/**
 * One validation, on one thread. References let a small schema recurse for ever or branch
 * exponentially, so depth and steps are counted as the validator enters each keyword.
 */
final class BoundedRun extends ExecutionContext {
  /** Room for a few schemas at each level of the deepest document. */
  static final int MAX_DEPTH = 4 * JsonValue.MAX_DEPTH;

  static final long BASE_STEPS = 100_000;
  static final long STEPS_PER_BYTE = 100;
  static final int MAX_PENDING_FAILURES = 100_000;

  private static final int STEPS_PER_WORK = 16;

  private final long maxSteps;
  private final LongConsumer work;
  private long steps;

  BoundedRun(JsonValue document, LongConsumer work) {
    super(ExecutionConfig.builder().failFast(true).build());
    maxSteps = BASE_STEPS + STEPS_PER_BYTE * document.weight();
    this.work = work;
  }

  @Override
  public void evaluationPathAddLast(String keyword) {
    if (getEvaluationSchema().size() > MAX_DEPTH) {
      throw SchemaError.TOO_COSTLY.error("its references nest more than " + MAX_DEPTH + " deep");
    }
    if (++steps > maxSteps || getErrors().size() > MAX_PENDING_FAILURES) {
      throw SchemaError.TOO_COSTLY.error("it takes too many steps for this document");
    }
    if (steps % STEPS_PER_WORK == 0) {
      work.accept(1);
    }
    super.evaluationPathAddLast(keyword);
  }
}
