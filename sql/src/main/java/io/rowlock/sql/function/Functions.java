package io.rowlock.sql.function;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Rounded;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Cast;
import io.rowlock.sql.function.call.Folding;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.function.call.ShortString;
import io.rowlock.sql.function.document.JsonBuilders;
import io.rowlock.sql.function.document.JsonQueries;
import io.rowlock.sql.function.document.SchemaFunctions;
import io.rowlock.sql.function.logic.ComparisonOperators;
import io.rowlock.sql.function.logic.Conditionals;
import io.rowlock.sql.function.logic.LogicOperators;
import io.rowlock.sql.function.number.Arithmetic;
import io.rowlock.sql.function.number.BitOperators;
import io.rowlock.sql.function.number.ExactFunctions;
import io.rowlock.sql.function.number.MathFunctions;
import io.rowlock.sql.function.text.AddressFunctions;
import io.rowlock.sql.function.text.BitSetFunctions;
import io.rowlock.sql.function.text.CipherFunctions;
import io.rowlock.sql.function.text.CollationFunctions;
import io.rowlock.sql.function.text.CompressionFunctions;
import io.rowlock.sql.function.text.EncodingFunctions;
import io.rowlock.sql.function.text.HashFunctions;
import io.rowlock.sql.function.text.NumberFormatting;
import io.rowlock.sql.function.text.PatternFunctions;
import io.rowlock.sql.function.text.SearchFunctions;
import io.rowlock.sql.function.text.Soundex;
import io.rowlock.sql.function.text.StringFunctions;
import io.rowlock.sql.function.text.UuidFunctions;
import io.rowlock.sql.function.time.ClockFunctions;
import io.rowlock.sql.function.time.DateArithmetic;
import io.rowlock.sql.function.time.DateFormatting;
import io.rowlock.sql.function.time.DateParts;
import io.rowlock.sql.function.time.Periods;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Builds calls of operators and functions. Names ignore case. Any thread may use it. */
public final class Functions {
  private static final Registry REGISTRY = new Registry();

  private static final Set<String> GEOMETRY_CONSTRUCTORS =
      Set.of(
          "point",
          "linestring",
          "polygon",
          "multipoint",
          "multilinestring",
          "multipolygon",
          "geometrycollection",
          "geomcollection");

  /** MySQL's functions for XML, vectors, replication, the server's files and its own workings. */
  private static final Set<String> REFUSED =
      Set.of(
          "extractvalue",
          "updatexml",
          "distance",
          "string_to_vector",
          "to_vector",
          "vector_to_string",
          "from_vector",
          "vector_dim",
          "gtid_subset",
          "gtid_subtract",
          "master_pos_wait",
          "source_pos_wait",
          "wait_for_executed_gtid_set",
          "load_file",
          "roles_graphml",
          "statement_digest",
          "statement_digest_text",
          "validate_password_strength",
          "weight_string");

  static {
    LogicOperators.register(REGISTRY);
    ComparisonOperators.register(REGISTRY);
    Conditionals.register(REGISTRY);
    Arithmetic.register(REGISTRY);
    BitOperators.register(REGISTRY);
    ExactFunctions.register(REGISTRY);
    MathFunctions.register(REGISTRY);
    StringFunctions.register(REGISTRY);
    SearchFunctions.register(REGISTRY);
    PatternFunctions.register(REGISTRY);
    CollationFunctions.register(REGISTRY);
    EncodingFunctions.register(REGISTRY);
    HashFunctions.register(REGISTRY);
    UuidFunctions.register(REGISTRY);
    AddressFunctions.register(REGISTRY);
    CipherFunctions.register(REGISTRY);
    CompressionFunctions.register(REGISTRY);
    NumberFormatting.register(REGISTRY);
    Soundex.register(REGISTRY);
    BitSetFunctions.register(REGISTRY);
    Periods.register(REGISTRY);
    InformationFunctions.register(REGISTRY);
    ClockFunctions.register(REGISTRY);
    DateArithmetic.register(REGISTRY);
    DateParts.register(REGISTRY);
    DateFormatting.register(REGISTRY);
    JsonQueries.register(REGISTRY);
    JsonBuilders.register(REGISTRY);
    SchemaFunctions.register(REGISTRY);
  }

  private Functions() {}

  /**
   * The call, which is a {@link Constant} if its arguments are and it needs no session. Empty if
   * there is no such function; 1582 if it takes another number of arguments.
   */
  public static Optional<Expr> call(String name, List<Expr> args) {
    String key = name.toLowerCase(Locale.ROOT);
    Registry.Entry entry = REGISTRY.find(key);
    if (entry == null) {
      refuseUnsupported(key);
      return Optional.empty();
    }
    if (args.size() < entry.minArguments() || args.size() > entry.maxArguments()) {
      throw FunctionError.WRONG_ARGUMENT_COUNT.error(name);
    }
    Expr call = entry.builder().build(new Arguments(key, List.copyOf(args)));
    return Optional.of(entry.deterministic() ? foldIfConstant(call, args) : call);
  }

  /** CAST. For CHAR and BINARY with no length, give LONGTEXT and LONGBLOB. */
  public static Expr cast(Expr operand, SqlType type) {
    Expr source = operand;
    if (!type.kind().isNumeric()) {
      source = operand.unpadded();
    } else if ((operand instanceof Arithmetic || operand instanceof Rounded)
        && !operand.type().equals(type)) {
      source = Arithmetic.operand(operand);
    }
    Expr cast = new Cast(source, type, Coercibility.IMPLICIT);
    return foldIfConstant(ShortString.ofCast(cast, operand.type()), List.of(operand));
  }

  /** Whether the function's result may change from call to call within one statement. */
  public static boolean isVolatile(String name) {
    return REGISTRY.isVolatile(name.toLowerCase(Locale.ROOT));
  }

  /** False for a function that reads the clock or chance, and for a name that is no function. */
  public static boolean isDeterministic(String name) {
    Registry.Entry entry = REGISTRY.find(name.toLowerCase(Locale.ROOT));
    return entry != null && entry.deterministic();
  }

  /** The names of all operators and functions, in lower case. */
  public static Set<String> names() {
    return REGISTRY.names();
  }

  private static Expr foldIfConstant(Expr call, List<Expr> args) {
    for (Expr argument : args) {
      if (!(argument instanceof Constant)) {
        return call;
      }
    }
    // As a constant, a quotient would lose the digits that further arithmetic uses, and a branch
    // its own scale.
    boolean hasOtherDigits =
        call.type().kind() == TypeKind.DECIMAL
            && (call instanceof Arithmetic || !call.unpadded().equals(call));
    return hasOtherDigits ? call : Folding.fold(call);
  }

  private static void refuseUnsupported(String name) {
    if (name.startsWith("st_") || name.startsWith("mbr") || GEOMETRY_CONSTRUCTORS.contains(name)) {
      throw GeneralError.NOT_SUPPORTED.error("spatial functions");
    }
    if (REFUSED.contains(name)
        || name.startsWith("group_replication_")
        || name.startsWith("asynchronous_connection_failover_")) {
      throw GeneralError.NOT_SUPPORTED.error("the function " + name.toUpperCase(Locale.ROOT));
    }
    if (name.equals("match")) {
      throw GeneralError.NOT_SUPPORTED.error("full-text search");
    }
  }
}
