package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.admin;
import static io.rowlock.xplugin.Frames.frame;
import static io.rowlock.xplugin.Frames.literal;
import static io.rowlock.xplugin.Frames.member;
import static io.rowlock.xplugin.Frames.operator;
import static io.rowlock.xplugin.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Collection;
import com.mysql.cj.xdevapi.DbDocImpl;
import com.mysql.cj.xdevapi.Expression;
import com.mysql.cj.xdevapi.FindStatement;
import com.mysql.cj.xdevapi.JsonString;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.query.session.Connection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocumentsTest extends XTest {
  private Collection people;

  @BeforeEach
  void addPeople() {
    people = schema.createCollection("people");
    people
        .add(
            json(
                "{'_id': 'a', 'name': 'Ann', 'age': 30, 'tags': ['x', 'y'], 'born': '1990-01-31', 'home': {'city': 'Oslo'}}"),
            json("{'_id': 'b', 'name': 'Bob', 'age': 40, 'tags': ['y'], 'admin': true}"),
            json("{'_id': 'c', 'name': 'Cy', 'age': 40, 'tags': []}"))
        .execute();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
      age > 30 && name != 'Cy'                    => b
      age = 30 || admin                           => ab
      !(age >= 40)                                => a
      age * 2 - 10 = 50                           => a
      age % 7 = 2 && (age & 2) = 2 && -age < 0    => a
      name like '_y'                              => c
      name not like 'a%'                          => abc
      name regexp '^[AB]'                         => ab
      age not between 35 and 45                   => a
      name in ('Ann', 'Cy')                       => ac
      name not in ['Ann']                         => bc
      'y' in tags                                 => ab
      tags overlaps ['x', 'z']                    => a
      tags not overlaps ['x']                     => bc
      admin is null                               => ac
      admin is not null                           => b
      $.tags[1] = 'y'                             => a
      'Oslo' in $**.city                          => a
      home = {'city': 'Oslo'}                     => a
      cast(age as char(1)) = '4'                  => bc
      born + interval 1 month = '1990-02-28'      => a
      lower(name) = 'bob'                         => b
      json_length(tags) = 0                       => c
      """)
  void findsByCondition(String condition, String ids) {
    assertThat(
            people.find(condition).sort("_id").execute().fetchAll().stream()
                .map(doc -> ((JsonString) doc.get("_id")).getString())
                .collect(Collectors.joining()))
        .isEqualTo(ids);
  }

  @Test
  void projectsSortsLimitsAndGroups() {
    assertThat(
            docs(
                people
                    .find()
                    .fields("name AS n", "home.city AS c")
                    .sort("age DESC", "name")
                    .limit(2)
                    .offset(1)
                    .execute()))
        .containsExactly("{'c':null,'n':'Cy'}", "{'c':'Oslo','n':'Ann'}");
    assertThat(
            docs(
                people
                    .find()
                    .fields("age AS age", "count(*) AS n")
                    .groupBy("age")
                    .sort("age DESC")
                    .execute()))
        .containsExactly("{'age':40,'n':2}", "{'age':30,'n':1}");
  }

  @Test
  void onlyDocumentsWithoutAnIdGetOne() {
    List<String> ids =
        people
            .add(json("{'n': 1}"), json("{'_id': 'own'}"), json("{'n': 2}"))
            .execute()
            .getGeneratedIds();
    assertThat(ids).hasSize(2).isSorted().allMatch(id -> id.matches("0000[0-9a-f]{24}"));
    assertThat(people.getOne(ids.get(1)).get("n")).hasToString("2");
  }

  @Test
  void anIdIsFoundByItsKeyWhateverItsType() {
    people.add(json("{'_id': 7}")).execute();
    FindStatement byId = people.find("_id = :id");
    // From the second execution on it is prepared.
    for (Object id : List.of("7", 7, "7", 7)) {
      assertThat(docs(byId.bind("id", id).execute())).containsExactly("{'_id':7}");
      assertThat(
              server.database().connections().all().stream()
                  .flatMap(each -> each.history().stream()))
          .noneMatch(Connection.Activity::scannedAll);
    }
    assertThat(docs(byId.bind("id", 0).execute())).isEmpty();
    assertThat(docs(people.find("_id = 0").execute())).isEmpty();
  }

  @Test
  void anInsertFailsAsAWhole() {
    assertThat(errorOf(() -> people.add(json("{'_id': 'new'}"), json("{'_id': 'a'}")).execute()))
        .isEqualTo(5116);
    assertThat(people.count()).isEqualTo(3);
  }

  @Test
  void anUpsertReplacesOnlyTheDocumentWithItsId() {
    people.createIndex("name", json("{'fields': [{'field': '$.name', 'type': 'TEXT(10)'}]}"));
    sql("ALTER TABLE people ADD COLUMN name VARCHAR(9) AS (doc->>'$.name') UNIQUE");
    assertThat(
            Stream.of("Di", "Di", "Dee")
                .map(
                    name ->
                        people
                            .addOrReplaceOne("d", json("{'name': '" + name + "'}"))
                            .getAffectedItemsCount()))
        .containsExactly(1L, 0L, 2L);
    assertThat(errorOf(() -> people.addOrReplaceOne("e", json("{'name': 'Ann'}")))).isEqualTo(5116);
  }

  @Test
  void operationsApplyInOrderToValuesOfTheOldDocument() {
    people
        .modify("_id = 'a'")
        .set("age", Expression.expr("age + 1"))
        .set("was", Expression.expr("age"))
        .change("absent", 1)
        .unset("born", "name")
        .arrayInsert("tags[0]", "w")
        .arrayAppend("tags", "z")
        .patch(json("{'home': {'city': null, 'zip': 1}}"))
        .execute();
    assertThat(docs(people.find("_id = 'a'").execute()))
        .containsExactly(
            "{'_id':'a','age':31.0,'home':{'zip':1},'tags':['w','x','y','z'],'was':30}");
  }

  @Test
  void aDocumentKeepsItsId() {
    people.replaceOne("a", json("{'only': 1}"));
    people.modify("_id = 'a'").patch(json("{'_id': 'z', 'more': 2}")).execute();
    assertThat(docs(people.find("only = 1").execute()))
        .containsExactly("{'_id':'a','more':2,'only':1}");
    assertThat(errorOf(() -> people.modify("true").set("_id", "z").execute())).isEqualTo(5053);
  }

  @Test
  void modifyCountsChangedDocumentsAndRemoveTakesALimit() {
    assertThat(people.modify("true").set("age", 40).execute().getAffectedItemsCount()).isEqualTo(1);
    assertThat(
            people.remove("age = 40").sort("name DESC").limit(2).execute().getAffectedItemsCount())
        .isEqualTo(2);
    assertThat(docs(people.find().fields("name AS n").execute())).containsExactly("{'n':'Ann'}");
  }

  @Test
  void largeDocumentsTravelBothWays() {
    String text = "é".repeat(600_000);
    people
        .add(
            new DbDocImpl()
                .add("_id", new JsonString().setValue("big"))
                .add("text", new JsonString().setValue(text)))
        .execute();
    assertThat(((JsonString) people.getOne("big").get("text")).getString()).isEqualTo(text);
  }

  @Test
  void messagesThatMakeNoSenseGetTheProtocolsErrors() {
    sql("CREATE TABLE plain (id INT)");
    String target = "collection { name: 'people' } ";
    Function<String, byte[]> where =
        criteria -> frame(ClientMessage.FIND, target + "criteria " + criteria);
    Function<String, byte[]> update =
        operation -> frame(ClientMessage.UPDATE, target + "operation { " + operation + " }");
    assertThat(
            raw()
                .pipeline(
                    where.apply(operator("nonsense")),
                    where.apply(operator("==", literal(1))),
                    where.apply("{ type: VARIABLE variable: 'v' }"),
                    where.apply("{ type: PLACEHOLDER position: 4000000000 }"),
                    where.apply(operator("cast", literal(1), literal("JSON) OR (1"))),
                    where.apply(
                        operator("cont_in", literal(1), operator("+", literal(1), literal(1)))),
                    where.apply("{ type: FUNC_CALL function_call { name { name: 'case' } } }"),
                    frame(ClientMessage.FIND, target + "projection { source " + member("a") + " }"),
                    frame(ClientMessage.FIND, target + "grouping " + member("a")),
                    frame(
                        ClientMessage.FIND,
                        target
                            + "limit { row_count: 1 } limit_expr { row_count "
                            + literal(1)
                            + " }"),
                    frame(ClientMessage.FIND, "collection { name: 'plain' }"),
                    frame(ClientMessage.INSERT, target),
                    frame(ClientMessage.INSERT, target + "row { field " + literal("[1]") + " }"),
                    frame(ClientMessage.INSERT, target + "row { field " + literal("{cut") + " }"),
                    frame(ClientMessage.DELETE, target + "limit { row_count: 1 offset: 1 }"),
                    update.apply("source {} operation: SET value " + literal(1)),
                    update.apply("source { name: 'doc' } operation: ITEM_SET value " + literal(1)),
                    update.apply("source {} operation: MERGE_PATCH value " + literal("{cut")),
                    update.apply("source {} operation: ITEM_SET value " + literal(1))))
        .containsExactly(
            5150, 5151, 5153, 5154, 5154, 5154, 1305, 5120, 5114, 5000, 5117, 5013, 5115, 3140,
            5012, 5051, 5052, 5050, 5115);
    assertThat(people.count()).isEqualTo(3);
  }

  @Test
  void viewsAreMadeChangedAndDropped() {
    RawClient client = raw();
    Function<Integer, String> view =
        age ->
            "collection { name: 'v' } stmt { collection { name: 'people' } criteria "
                + operator("==", member("age"), literal(age))
                + " }";
    client.ok(frame(ClientMessage.CREATE_VIEW, view.apply(40)));
    assertThat(docs(schema.getCollection("v").find().fields("name AS n").execute()))
        .containsExactly("{'n':'Bob'}", "{'n':'Cy'}");
    assertThat(client.ok(admin("list_objects", Map.of("pattern", "v"))).rows)
        .containsExactly("v|COLLECTION_VIEW");
    client.ok(frame(ClientMessage.MODIFY_VIEW, view.apply(30)));
    assertThat(sql("SELECT doc->>'$.name' FROM v")).containsExactly("Ann");
    String drop = "collection { name: 'v' }";
    assertThat(
            client.pipeline(
                frame(ClientMessage.CREATE_VIEW, view.apply(1)),
                frame(ClientMessage.DROP_VIEW, drop),
                frame(ClientMessage.DROP_VIEW, drop),
                frame(ClientMessage.DROP_VIEW, drop + " if_exists: true")))
        .containsExactly(1050, OK, 1051, OK);
  }
}
