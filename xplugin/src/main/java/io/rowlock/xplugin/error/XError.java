package io.rowlock.xplugin.error;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** The errors that only the X Protocol has. Clients parse some of the texts. */
public enum XError implements ErrorCode {
  MALFORMED_LOGIN(1045, "Invalid user or password"),
  UNEXPECTED_MESSAGE(1047, "Unexpected message received"),
  SHUTDOWN(1053, "Server shutdown in progress"),
  TOO_FEW_ARGUMENTS(
      1064,
      "42000",
      ErrorKind.REQUEST,
      "You have an error in your SQL syntax; it has %s placeholder(s) but %s argument(s), near '?' at line 1"),
  ARGUMENTS_TOO_LARGE(
      1153,
      "08S01",
      ErrorKind.LIMIT,
      "The placeholders of the message stand for more than %s bytes"),
  BAD_MECHANISM(1251, "Invalid authentication method %s"),
  INVALID_TEXT(1300, "Invalid utf8mb4 character string in %s"),
  READ_TIMEOUT(1810, "IO Read error: read_timeout exceeded"),
  KILLED(3169, "Session was killed"),
  BAD_MESSAGE(5000, "%s"),
  CAPABILITY_REFUSED(5001, "Capability prepare failed for '%s'"),
  UNKNOWN_CAPABILITY(5002, "Capability '%s' doesn't exist"),
  INVALID_DATA(5003, "Invalid data, expecting scalar"),
  ATTRIBUTE_VALUE_LENGTH(5004, "Value is too long for '%s' attribute, currently limited to %s"),
  ATTRIBUTE_KEY_LENGTH(
      5005, "Key name beginning with '%s'... is too long, currently limited to %s"),
  ATTRIBUTE_KEY_EMPTY(5006, "Empty key name given"),
  ATTRIBUTES_LENGTH(
      5007, "There are too many bytes in the connection attributes, currently limited to %s"),
  ATTRIBUTE_TYPE(5008, "Key and value of a connection attribute must be strings"),
  CAPABILITY_TOO_LATE(5009, "Only session_connect_attrs capability is allowed after Session.Reset"),
  OFFSET_NOT_ALLOWED(
      5012, "Invalid parameter: non-zero offset value not allowed for this operation"),
  NO_ROWS(5013, "Missing row data for Insert"),
  ROW_WIDTH(5014, "Wrong number of fields in row being inserted"),
  UPSERT_OF_TABLE(5014, "Unable update on duplicate key for TABLE data model"),
  TOO_MANY_ARGUMENTS(5015, "Too many arguments"),
  MISSING_ARGUMENT(5015, "Invalid number of arguments, expected value for '%s'"),
  ARGUMENT_COUNT(5015, "Invalid number of arguments, expected %s but got %s"),
  ARGUMENTS_NOT_OBJECT(5016, "Invalid type of arguments, expected object of arguments"),
  ARGUMENT_TYPE(5016, "Invalid type for argument '%s'"),
  ARGUMENT_VALUE(5017, "Invalid value for argument '%s'"),
  BAD_INDEX_TYPE(5017, "Invalid or unsupported type specification '%s'"),
  DUPLICATE_CAPABILITY(5019, "Duplicated capability: '%s'"),
  EMPTY_ARGUMENT(
      5020, "Arguments value used under \"%s\" must be an object with at least one field"),
  UNKNOWN_ARGUMENT(5021, "'%s' is not a valid field for %s command"),
  BAD_UPDATE(5050, "%s"),
  BAD_UPDATE_TYPE(5051, "Invalid type of update operation for document"),
  BAD_UPDATE_COLUMN(5052, "Invalid column name to update"),
  BAD_UPDATE_MEMBER(5053, "Invalid document member location"),
  UPDATE_OF_ID(5053, "Forbidden update operation on '$._id' member"),
  NOT_PREPARED(5110, "Statement with ID=%s was not prepared"),
  CURSOR_NOT_OPEN(5111, "Cursor with ID=%s was not opened."),
  BAD_SCHEMA(5112, "Invalid schema"),
  BAD_COLLECTION(5113, "Invalid collection name"),
  BAD_PROJECTION(5114, "%s"),
  REQUIRED_FIELD_MISSING(5115, "Document is missing a required field"),
  DUPLICATE_DOCUMENT(5116, "Document contains a field value that is not unique but required to be"),
  NOT_A_COLLECTION(5117, "%s in collection"),
  INDEXED_FIELD_MISSING(5117, "Collection contains document missing required field"),
  PROJECTION_NEEDS_ALIAS(5120, "Invalid projection target name"),
  BAD_PATH(5121, "Invalid document path: %s"),
  CURSOR_EXHAUSTED(5123, "No more data in cursor (cursor id:%s)"),
  PREPARED_ARGUMENT_TYPE(
      5133,
      "Argument at index '%s' and of type '%s' is not supported for binding to prepared statement"),
  PREPARED_ARGUMENT_MISSING(5134, "There is no argument for statement placeholder at position: %s"),
  BAD_OPERATOR(5150, "Invalid operator %s"),
  OPERAND_COUNT(5151, "Wrong number of operands for operator %s: %s"),
  MISSING_OPERAND(5152, "%s"),
  VARIABLE_EXPRESSION(5153, "Mysqlx::Expr::Expr::VARIABLE is not supported yet"),
  BAD_EXPRESSION(5154, "%s"),
  UNKNOWN_COMMAND(5157, "Invalid mysqlx command %s"),
  BLOCK_NOT_OPEN(5158, "Expect block currently not open"),
  EXPECTATION_FAILED(5159, "Expectation failed: %s"),
  UNKNOWN_CONDITION(5160, "Unknown condition key: %s"),
  BAD_CONDITION_VALUE(5161, "Invalid value '%s' for expectation %s"),
  UNKNOWN_NAMESPACE(5162, "Unknown namespace %s"),
  UNKNOWN_NOTICE(5163, "Invalid notice name %s"),
  FIXED_NOTICE(5164, "Cannot disable notice %s"),
  NO_SUCH_FIELD(5168, "Expectation failed: field_exists = '%s'"),
  OPTIONS_WITHOUT_LOCKING(
      5169,
      "Invalid \"find\" message, \"locking\" field is required when \"locking_options\" is set."),
  COMPRESSION_OFF(5170, "Client didn't enable the compression."),
  DECOMPRESSION_FAILED(5171, "Payload decompression failed"),
  BAD_COMPRESSED_FRAME(5174, "Invalid compressed frame."),
  UNKNOWN_ALGORITHM(5175, "Invalid or unsupported value for 'compression.algorithm'"),
  UNKNOWN_COMPRESSION_OPTION(5178, "Invalid or unsupported option 'compression.%s'"),
  ALGORITHM_REQUIRED(5179, "The algorithm is required for 'compression'"),
  UNKNOWN_COLLECTION_OPTION(5181, "Invalid collection option '%s'");

  private final Definition definition;

  XError(int number, String format) {
    this(number, "HY000", ErrorKind.REQUEST, format);
  }

  XError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
