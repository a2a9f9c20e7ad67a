package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.frame;
import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Collection;
import com.mysql.cj.xdevapi.DocResult;
import com.mysql.cj.xdevapi.FindStatement;
import com.mysql.cj.xdevapi.JsonNumber;
import com.mysql.cj.xdevapi.ModifyStatement;
import com.mysql.cj.xdevapi.Result;
import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.Statement.LockContention;
import io.rowlock.protocol.x.ClientMessage;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The five scenarios of MySQL's row-locking tutorial with MySQL's outcomes, and the locking
 * options.
 */
class RowLockingTest extends XTest {
  private Session a;
  private Session b;

  @BeforeEach
  void addDocuments() {
    schema
        .createCollection("test")
        .add(
            json("{'_id': '1', 'a': 1}"),
            json("{'_id': '2', 'a': 1}"),
            json("{'_id': '3', 'a': 1}"))
        .execute();
    a = transaction();
    b = transaction();
  }

  @Test
  void scenario1ExclusiveLocksSerialiseTwoIncrements() {
    int seen = valueOf(find(a).lockExclusive().execute());
    CompletableFuture<Integer> second =
        inBackground(() -> valueOf(find(b).lockExclusive().execute()));
    server.awaitWaiters(1);
    modify(a).set("$.a", seen + 1).execute();
    a.commit();
    modify(b).set("$.a", second.join() + 1).set("$.b", "foo").execute();
    b.commit();
    assertThat(docs(find(a).execute())).containsExactly("{'_id':'1','a':3,'b':'foo'}");
  }

  @Test
  void scenario2SharedLocksOneTransactionAfterTheOther() {
    for (Session each : List.of(a, b)) {
      modify(each).set("$.a", valueOf(find(each).lockShared().execute()) + 1).execute();
      each.commit();
    }
    assertThat(valueOf(find(a).execute())).isEqualTo(3);
  }

  @Test
  void scenario3ASharedReadWaitsForAnUncommittedWrite() {
    find(a).lockShared().execute();
    modify(a).set("$.a", 2).set("$.b", "foo").execute();
    CompletableFuture<List<String>> read = inBackground(() -> docs(find(b).lockShared().execute()));
    server.awaitWaiters(1);
    a.commit();
    assertThat(read.join()).containsExactly("{'_id':'1','a':2,'b':'foo'}");
  }

  /** The tutorial prints the uncommitted document here. MySQL returns the committed one. */
  @Test
  void scenario4AReadWithoutALockNeitherWaitsNorSeesTheWrite() {
    modify(a).set("$.a", 2).execute();
    assertThat(valueOf(find(b).execute())).isEqualTo(1);
    a.commit();
    b.commit();
    assertThat(valueOf(find(b).execute())).isEqualTo(2);
  }

  @Test
  void scenario5TwoWritersUnderSharedLocksDeadlockAndOneWins() {
    find(a).lockShared().execute();
    find(b).lockShared().execute();
    CompletableFuture<Result> first = inBackground(() -> modify(a).set("$.a", 2).execute());
    server.awaitWaiters(1);
    CompletableFuture<Result> second = inBackground(() -> modify(b).set("$.a", 3).execute());
    assertThat(errorOf(() -> CompletableFuture.allOf(first, second).join())).isEqualTo(1213);
    assertThat(first.isCompletedExceptionally()).isNotEqualTo(second.isCompletedExceptionally());
    a.commit();
    b.commit();
    assertThat(valueOf(find(a).execute())).isEqualTo(first.isCompletedExceptionally() ? 3 : 2);
  }

  @Test
  void nowaitFailsTheStatementAndNotTheTransaction() {
    find(a).lockShared().execute();
    documents(b).modify("_id = '2'").set("$.a", 5).execute();
    assertThat(docs(find(b).lockShared(LockContention.NOWAIT).execute())).hasSize(1);
    assertThat(errorOf(() -> docs(find(b).lockExclusive(LockContention.NOWAIT).execute())))
        .isEqualTo(3572);
    b.commit();
    assertThat(sql("SELECT doc->>'$.a' FROM test WHERE _id = '2'")).containsExactly("5");
  }

  @Test
  void skipLockedGivesEachWorkerItsOwnRows() {
    assertThat(
            docs(
                documents(a)
                    .find()
                    .fields("_id AS id")
                    .sort("_id")
                    .limit(1)
                    .lockExclusive(LockContention.SKIP_LOCKED)
                    .execute()))
        .containsExactly("{'id':'1'}");
    assertThat(
            rows(
                b.getDefaultSchema()
                    .getCollectionAsTable("test")
                    .select("json_unquote(doc->'$._id') AS id")
                    .orderBy("_id")
                    .lockExclusive(LockContention.SKIP_LOCKED)
                    .execute()))
        .containsExactly("2", "3");
  }

  @Test
  void aWaitEndsWithTheLockWaitTimeout() {
    find(a).lockExclusive().execute();
    sql(b, "SET innodb_lock_wait_timeout = 1");
    assertThat(errorOf(() -> modify(b).set("$.a", 2).execute())).isEqualTo(1205);
  }

  @Test
  void lockingOptionsNeedALock() {
    assertThat(
            raw()
                .send(
                    frame(
                        ClientMessage.FIND, "collection { name: 'test' } locking_options: NOWAIT"))
                .outcome())
        .isEqualTo(5169);
  }

  private static Collection documents(Session on) {
    return on.getDefaultSchema().getCollection("test");
  }

  private static FindStatement find(Session on) {
    return documents(on).find("$._id = '1'");
  }

  private static ModifyStatement modify(Session on) {
    return documents(on).modify("$._id = '1'");
  }

  private static int valueOf(DocResult result) {
    return ((JsonNumber) result.fetchOne().get("a")).getInteger();
  }
}
