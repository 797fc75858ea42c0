package io.scopecast.cli;

import io.scopecast.auth.Credentials;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.wire.Statuses;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Says which server a command talks to. */
final class ServerOption {
  private static final int START_ATTEMPTS = 40;
  private static final Duration START_PAUSE = Duration.ofMillis(250);

  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      defaultValue = "${env:SCOPECAST_SERVER:-localhost:9000}",
      description =
          "The server's gRPC address, or several separated by commas; SCOPECAST_SERVER sets the"
              + " default.")
  private String address;

  @Mixin private AccessOptions access;

  Credentials credentials() {
    return access.credentials();
  }

  String address() {
    return address;
  }

  EditResult apply(Edit edit) {
    return withAdmin(admin -> admin.apply(edit));
  }

  /** Empty if there is no such layer, or the server is a cell service, which cannot tell. */
  Optional<LayerInfo> layer(String name) {
    try {
      return withAdmin(ScopecastAdmin::layers).stream()
          .filter(layer -> layer.name().equals(name))
          .findFirst();
    } catch (ScopecastException e) {
      if (Statuses.isNotOffered(e)) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Gives a server that was started just before this command the time to come up. */
  void awaitStart(Output output) {
    try (ScopecastAdmin admin = ScopecastAdmin.connect(address, credentials())) {
      for (int attempt = 0; attempt < START_ATTEMPTS && refusesConnections(admin); attempt++) {
        if (attempt == 0) {
          output.note("Waiting for a server at " + address + "…");
        }
        LockSupport.parkNanos(START_PAUSE.toNanos());
      }
    }
  }

  private static boolean refusesConnections(ScopecastAdmin admin) {
    try {
      admin.layers();
      return false;
    } catch (ScopecastException e) {
      return e.getCause() instanceof java.net.ConnectException;
    }
  }

  <T> T withAdmin(Function<ScopecastAdmin, T> call) {
    try (ScopecastAdmin admin = ScopecastAdmin.connect(address, credentials())) {
      return call.apply(admin);
    } catch (ScopecastException e) {
      throw withHint(e);
    }
  }

  static ScopecastException withHint(ScopecastException failure) {
    if (failure.code() == ScopecastException.Code.UNAUTHENTICATED) {
      return new ScopecastException(failure.code(), failure.getMessage() + "; set SCOPECAST_TOKEN");
    }
    return failure.getCause() instanceof java.net.ConnectException
        ? new ScopecastException(
            failure.code(), failure.getMessage() + "\nIs 'scopecast serve' running?")
        : failure;
  }
}
