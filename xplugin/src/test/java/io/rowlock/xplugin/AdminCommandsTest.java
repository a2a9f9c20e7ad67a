package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.admin;
import static io.rowlock.xplugin.Frames.frame;
import static io.rowlock.xplugin.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Collection;
import com.mysql.cj.xdevapi.Schema;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.query.session.Connection;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdminCommandsTest extends XTest {
  private static final String ADULT =
      json("{'type': 'object', 'properties': {'age': {'type': 'number', 'minimum': 18}}}");

  @Test
  void collectionsAreMadeListedAndDropped() {
    schema.createCollection("c");
    schema.createCollection("c", true);
    sql("CREATE TABLE t (id INT)");
    sql("CREATE VIEW v AS SELECT id FROM t");
    assertThat(errorOf(() -> schema.createCollection("c"))).isEqualTo(1050);
    RawClient client = raw();
    client.ok(admin("ensure_collection", Map.of("name", "e")));
    assertThat(client.send(admin("ensure_collection", Map.of("name", "t"))).outcome())
        .isEqualTo(5156);
    assertThat(client.ok(admin("list_objects", Map.of())).rows)
        .containsExactly("c|COLLECTION", "e|COLLECTION", "t|TABLE", "v|VIEW");
    assertThat(
            client.ok(
                    admin(
                        "list_objects",
                        Map.of("schema", "performance_schema", "pattern", "data_lock%")))
                .rows)
        .containsExactly("data_lock_waits|TABLE", "data_locks|TABLE");
    schema.dropCollection("c");
    assertThat(schema.getCollections()).map(Collection::getName).containsExactly("e");
  }

  @Test
  void validationHoldsForInsertsUpdatesAndExistingDocuments() {
    Collection people =
        schema.createCollection(
            "c",
            new Schema.CreateCollectionOptions()
                .setValidation(new Schema.Validation().setSchema(ADULT)));
    people.add(json("{'age': 18}")).execute();
    assertThat(errorOf(() -> people.add(json("{'age': 17}")).execute())).isEqualTo(5180);
    assertThat(errorOf(() -> people.modify("true").set("age", "old").execute())).isEqualTo(5180);

    setLevel(Schema.Validation.ValidationLevel.OFF);
    people.add(json("{'age': 17}")).execute();
    assertThat(errorOf(() -> setLevel(Schema.Validation.ValidationLevel.STRICT))).isEqualTo(5180);
    assertThat(
            raw()
                .ok(
                    admin(
                        "get_collection_options",
                        Map.of("schema", "s", "name", "c", "options", List.of("validation"))))
                .rows)
        .singleElement()
        .asString()
        .startsWith(json("{'validation': {'level': 'off', 'schema': {"))
        .contains("minimum");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
      {'field': '$.name', 'type': 'TEXT(10)'}                              => name = 'n3'
      {'field': '$.n', 'type': 'INT UNSIGNED'}                             => n > 2 && n < 4
      {'field': '$.odd', 'type': 'INT'}, {'field': '$.n', 'type': 'DOUBLE'} => odd = 1 && n = 3
      {'field': '$.tags', 'type': 'CHAR(5)', 'array': true}                => 't3' in tags
      {'field': '$.ns', 'type': 'SIGNED INTEGER', 'array': true}           => ns overlaps [3, 99]
      """)
  void thePlannerUsesAnIndex(String fields, String condition) {
    Collection documents = schema.createCollection("c");
    for (int n = 0; n < 8; n++) {
      documents
          .add(
              json("{'n': #, 'odd': " + n % 2 + ", 'name': 'n#', 'tags': ['t#', 'all'], 'ns': [#]}")
                  .replace("#", "" + n))
          .execute();
    }
    documents.createIndex("i", json("{'fields': [" + fields + "]}"));
    assertThat(docs(documents.find(condition).fields("n AS n").execute()))
        .containsExactly("{'n':3}");
    assertThat(lastStatementScannedAll()).isFalse();
    documents.dropIndex("i");
    assertThat(docs(documents.find(condition).fields("n AS n").execute()))
        .containsExactly("{'n':3}");
    assertThat(lastStatementScannedAll()).isTrue();
  }

  @Test
  void anIndexCanBeUniqueAndRequired() {
    Collection documents = schema.createCollection("c");
    documents.add("{}").execute();
    RawClient client = raw();
    byte[] index = index(true, Map.of("member", "$.name", "type", "TEXT(9)", "required", true));
    assertThat(client.send(index).outcome()).isEqualTo(5117);
    documents.remove("true").execute();
    assertThat(client.pipeline(index, index)).containsExactly(OK, 1061);
    documents.add(json("{'name': 'Ann'}")).execute();
    assertThat(errorOf(() -> documents.add(json("{'name': 'ANN'}")).execute())).isEqualTo(5116);
    assertThat(errorOf(() -> documents.add("{}").execute())).isEqualTo(5115);
  }

  @Test
  void indexesAreListedAsInMySql() {
    Collection documents = schema.createCollection("c");
    documents.createIndex("a", json("{'fields': [{'field': '$.a', 'type': 'INT'}]}"));
    documents.createIndex(
        "b", json("{'fields': [{'field': '$.b', 'type': 'CHAR(5)', 'array': true}]}"));
    assertThat(
            sql(
                "SELECT index_name, column_name IS NULL, expression FROM information_schema.statistics WHERE table_schema = 's' AND non_unique ORDER BY 1"))
        .containsExactly(
            "a|0|null", "b|1|cast(json_extract(`doc`,_utf8mb4\\'$.b\\') as char(5) array)");
  }

  @Test
  void showCreateTableKeepsTheRulesOfACollection() {
    Collection documents =
        schema.createCollection(
            "c",
            new Schema.CreateCollectionOptions()
                .setValidation(
                    new Schema.Validation()
                        .setLevel(Schema.Validation.ValidationLevel.STRICT)
                        .setSchema(json("{'required': ['b']}"))));
    documents.createIndex(
        "a", json("{'fields': [{'field': '$.a', 'type': 'INT', 'required': true}]}"));
    String shown = sql("SHOW CREATE TABLE s.c").get(0);
    sql("DROP TABLE s.c");
    sql(shown.substring("c|".length()).replace("TABLE `c`", "TABLE s.c"));

    documents.add(json("{'a': 1, 'b': 1}")).execute();
    assertThat(errorOf(() -> documents.add(json("{'b': 1}")).execute())).isEqualTo(5115);
    assertThat(errorOf(() -> documents.add(json("{'a': 1}")).execute())).isEqualTo(3819);
    assertThat(schema.getCollections()).hasSize(1);
  }

  @Test
  void badArgumentsAreNamed() {
    schema.createCollection("c");
    assertThat(
            raw()
                .pipeline(
                    admin("ping", Map.of()),
                    admin("nonsense", Map.of()),
                    frame(
                        ClientMessage.STMT_EXECUTE,
                        "namespace: 'mysqlx' stmt: 'ping' args { type: ARRAY }"),
                    admin("create_collection", Map.of("schema", "s")),
                    admin("create_collection", Map.of("schema", "s", "name", 1)),
                    admin("create_collection", Map.of("schema", "s", "name", "d", "colour", 1)),
                    admin("create_collection", Map.of("schema", "", "name", "d")),
                    admin("create_collection", Map.of("schema", "missing", "name", "d")),
                    admin("drop_collection", Map.of("schema", "s", "name", " ")),
                    admin(
                        "modify_collection_options",
                        Map.of(
                            "schema",
                            "s",
                            "name",
                            "d",
                            "options",
                            Map.of("validation", Map.of("schema", Map.of("type", "nonsense"))))),
                    index(false, Map.of("member", "$.a", "type", "INT, b INT")),
                    index(false, Map.of("member", "$.a", "type", "TEXT")),
                    index(false, Map.of("member", "$.a", "type", "GEOJSON")),
                    admin(
                        "drop_collection_index",
                        Map.of("schema", "s", "collection", "c", "name", "i")),
                    admin("kill_client", Map.of("id", 999_999)),
                    admin("enable_notices", Map.of("notice", "nonsense")),
                    admin(
                        "disable_notices", Map.of("notice", List.of("warnings", "rows_affected")))))
        .containsExactly(
            OK, 5157, 5016, 5015, 5017, 5021, 5112, 1049, 1103, 5182, 5017, 1170, 1235, 1091, 1094,
            5163, 5164);
  }

  @Test
  void aUserSeesAndDoesOnlyWhatIsGranted() {
    schema.createCollection("open");
    schema.createCollection("secret");
    sql("CREATE USER reader");
    sql("GRANT SELECT ON s.open TO reader");
    RawClient reader = stranger();
    assertThat(reader.tryLogIn("s\0reader\0").outcome()).isEqualTo(OK);
    assertThat(reader.ok(admin("list_objects", Map.of())).rows).containsExactly("open|COLLECTION");
    assertThat(reader.ok(admin("list_clients", Map.of())).rows)
        .singleElement()
        .asString()
        .contains("|reader|localhost|");
    assertThat(
            reader.pipeline(
                frame(ClientMessage.FIND, "collection { name: 'open' }"),
                frame(ClientMessage.FIND, "collection { name: 'secret' }"),
                frame(ClientMessage.DELETE, "collection { name: 'open' }"),
                admin("drop_collection", Map.of("schema", "s", "name", "open")),
                admin(
                    "get_collection_options",
                    Map.of("schema", "s", "name", "secret", "options", "validation")),
                admin(
                    "kill_client",
                    Map.of("id", Long.parseLong(sql("SELECT CONNECTION_ID()").get(0))))))
        .containsExactly(OK, 1142, 1142, 1142, 1142, 1095);
  }

  private void setLevel(Schema.Validation.ValidationLevel level) {
    schema.modifyCollection(
        "c",
        new Schema.ModifyCollectionOptions()
            .setValidation(new Schema.Validation().setLevel(level)));
  }

  private static byte[] index(boolean unique, Map<String, ?> field) {
    return admin(
        "create_collection_index",
        Map.of(
            "schema", "s", "collection", "c", "name", "i", "unique", unique, "constraint", field));
  }

  private boolean lastStatementScannedAll() {
    long id = Long.parseLong(sql("SELECT CONNECTION_ID()").get(0));
    List<Connection.Activity> history =
        server.database().connections().all().stream()
            .filter(each -> each.id() == id)
            .findFirst()
            .orElseThrow()
            .history();
    return history.get(history.size() - 2).scannedAll();
  }
}
