package io.scopecast.cli;

import io.scopecast.auth.Credentials;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The token and the TLS settings for a server. */
final class AccessOptions {
  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      defaultValue = "${env:SCOPECAST_TOKEN}",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "A bearer token. Prefer SCOPECAST_TOKEN, which other users cannot see.")
  private @Nullable String token;

  @Option(names = "--tls", description = "Use TLS, trusting the JVM's authorities.")
  private boolean tls;

  @Option(names = "--ca", paramLabel = "PEM", description = "Use TLS, trusting these authorities.")
  private @Nullable Path authorities;

  @Option(names = "--cert", paramLabel = "PEM", description = "Your certificate, for mutual TLS.")
  private @Nullable Path certificate;

  @Option(names = "--key", paramLabel = "PEM", description = "Its key.")
  private @Nullable Path key;

  Credentials credentials() {
    return new Credentials(
        token == null || token.isEmpty() ? null : token,
        tls || authorities != null || certificate != null,
        authorities,
        certificate,
        key);
  }
}
