package io.scopecast.serving;

import io.smallrye.config.ConfigMapping;
import java.nio.file.Path;
import java.util.Optional;

/** The {@code scopecast.tls.*} settings: PEM files. */
@ConfigMapping(prefix = "scopecast.tls")
public interface TlsConfig {
  /** This service's certificate chain. It turns TLS on. */
  Optional<Path> certificate();

  Optional<Path> key();

  /** If set, gRPC callers must show a certificate from one of these authorities. */
  Optional<Path> clientCa();
}
