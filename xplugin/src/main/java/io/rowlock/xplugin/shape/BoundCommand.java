package io.rowlock.xplugin.shape;

import io.rowlock.sql.expr.Constant;
import io.rowlock.xplugin.crud.Command;
import java.util.List;

/**
 * A command and the values for its parameters.
 *
 * @param compact whether metadata goes without names
 */
public record BoundCommand(Command command, List<Constant> arguments, boolean compact) {}
