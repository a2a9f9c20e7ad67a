package io.rowlock.query.plan;

import io.rowlock.query.modify.Modification;
import java.util.List;

/** A planned write, and its RETURNING list. */
record WritePlan(Modification modification, List<QueryPlan.Output> returning, boolean ignore) {}
