package io.rowlock.query.bind;

import io.rowlock.query.modify.Modification;
import io.rowlock.query.plan.Logical;
import java.util.List;

/** A write, the rows that it starts from, and its RETURNING list. */
record BoundWrite(
    Logical rows, Modification modification, List<BoundQuery.Output> returning, boolean ignore) {}
