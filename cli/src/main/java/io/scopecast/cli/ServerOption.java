package io.scopecast.cli;

import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.data.Edit;
import io.scopecast.core.data.EditResult;
import io.scopecast.core.data.LayerInfo;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** Says which server a command talks to. */
final class ServerOption {
  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      defaultValue = "${env:SCOPECAST_SERVER:-localhost:9000}",
      description = "The server's gRPC address; SCOPECAST_SERVER sets the default.")
  private String address;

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
      if (e.code() == ScopecastException.Code.FAILED_PRECONDITION) {
        return Optional.empty();
      }
      throw e;
    }
  }

  <T> T withAdmin(Function<ScopecastAdmin, T> call) {
    try (ScopecastAdmin admin = ScopecastAdmin.connect(address)) {
      return call.apply(admin);
    } catch (ScopecastException e) {
      throw withHint(e);
    }
  }

  static ScopecastException withHint(ScopecastException failure) {
    return failure.getCause() instanceof java.net.ConnectException
        ? new ScopecastException(
            failure.code(), failure.getMessage() + "\nIs 'scopecast serve' running?")
        : failure;
  }
}
