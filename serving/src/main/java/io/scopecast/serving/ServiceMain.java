package io.scopecast.serving;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import io.scopecast.wire.Channels;

/** Starts a service. */
@QuarkusMain
public final class ServiceMain {
  private ServiceMain() {}

  public static void main(String... arguments) {
    // Quarkus would refuse a malformed URL without a word, so MalformedRequests checks it instead.
    // Quarkus reads this before it has any configuration.
    System.setProperty("vertx.disableURIValidation", "true");
    Channels.lookNamesUpOften();
    Quarkus.run(arguments);
  }
}
