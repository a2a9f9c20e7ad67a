/** JSON Schema, draft 4 as in MySQL. The validator library is loaded by the first schema. */
@NullMarked
package io.rowlock.sql.json.schema;

import org.jspecify.annotations.NullMarked;
