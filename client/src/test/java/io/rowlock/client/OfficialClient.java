package io.rowlock.client;

import org.apache.ignite.Ignition;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;

/** Ignite's Java client, whose class names clash with those of ours. */
final class OfficialClient {
  private OfficialClient() {}

  static IgniteClient connect(String address) {
    return Ignition.startClient(new ClientConfiguration().setAddresses(address));
  }
}
