package io.rowlock.protocol.thin;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What one side writes, the other reads. */
class MessagesTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7})
  void handshakesAndHeadersOfEachVersion(int minor) {
    ProtocolVersion version = new ProtocolVersion(1, minor, 0);
    Set<Feature> features = version.hasFeatures() ? EnumSet.allOf(Feature.class) : Set.of();
    Hello hello =
        new Hello(
            new Agreement(version, features),
            Hello.THIN_CLIENT,
            version.hasFeatures() ? Map.of("a", "b") : Map.of(),
            "ann",
            "secret");
    assertThat(Hello.read(written(hello::write)))
        .isEqualTo(hello)
        .asString()
        .doesNotContain("secret");

    HelloReply accepted =
        new HelloReply.Accepted(features, version.hasResponseFlags() ? new UUID(1, 2) : null);
    HelloReply refused =
        new HelloReply.Refused(ProtocolVersion.NONE, "no", Status.AUTHENTICATION_FAILED);
    for (HelloReply reply : List.of(accepted, refused)) {
      assertThat(HelloReply.read(written(out -> reply.write(out, version)), version))
          .isEqualTo(reply);
    }

    ResponseHeader header =
        new ResponseHeader(
            -5,
            version.hasResponseFlags() ? new ResponseHeader.Topology(1, 2) : null,
            null,
            new ResponseHeader.Failure(Status.NO_SUCH_CACHE, "gone"));
    assertThat(ResponseHeader.read(written(out -> header.write(out, version)), version))
        .isEqualTo(header);
  }

  @Test
  void requestBodies() {
    Agreement agreement = new Agreement(ProtocolVersion.NEWEST, EnumSet.allOf(Feature.class));
    CacheHeader cache = new CacheHeader(7, new ExpiryPolicy(1, -1, -2), 3);
    SqlFieldsRequest sql =
        new SqlFieldsRequest(
            cache, "S", 10, "SELECT ?", List.of(DataObject.ofInt(1)), 5, true, List.of(4));
    assertThat(SqlFieldsRequest.read(written(out -> sql.write(out, agreement)), agreement))
        .isEqualTo(sql);

    TransactionOptions options =
        new TransactionOptions(
            TransactionOptions.Concurrency.OPTIMISTIC,
            TransactionOptions.Isolation.SERIALIZABLE,
            9,
            "label");
    assertThat(TransactionOptions.read(written(options::write))).isEqualTo(options);
  }

  @Test
  void aConfigurationKeepsWhatWasSetAndDefaultsTheRest() {
    ProtocolVersion version = ProtocolVersion.NEWEST;
    CacheConfiguration sent = CacheConfiguration.named("c").with(CacheProperty.BACKUPS, 2);
    CacheConfiguration kept =
        CacheConfiguration.readRequest(written(out -> sent.writeRequest(out, version)), version);
    CacheConfiguration listed =
        CacheConfiguration.readResponse(written(out -> kept.writeResponse(out, version)), version);
    assertThat(listed.get(CacheProperty.NAME)).contains("c");
    assertThat(listed.get(CacheProperty.BACKUPS)).isEqualTo(2);
    assertThat(listed.get(CacheProperty.ATOMICITY)).isEqualTo(CacheProperty.ATOMIC);
  }

  private static WireReader written(Consumer<WireWriter> message) {
    WireWriter out = new WireWriter();
    message.accept(out);
    return new WireReader(out.toBytes());
  }
}
