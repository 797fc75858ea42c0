package io.scopecast.cli;

import io.micrometer.core.instrument.Tags;
import io.scopecast.client.cache.Encodings;
import io.scopecast.client.cache.EvictionPolicy;
import io.scopecast.client.cache.Policies;
import io.scopecast.client.cache.ScopeEncoding;
import java.util.Iterator;
import java.util.Locale;
import picocli.CommandLine.Option;

/** How emulated clients cache. */
final class CacheOptions {
  @Option(
      names = "--scope",
      paramLabel = "KIND",
      defaultValue = "shared",
      completionCandidates = EncodingNames.class,
      description = "How scopes are cached: ${COMPLETION-CANDIDATES}.")
  private String encoding;

  @Option(
      names = "--policy",
      paramLabel = "KIND",
      defaultValue = "auto",
      completionCandidates = PolicyNames.class,
      description = "What a full cache evicts: ${COMPLETION-CANDIDATES}.")
  private String policy;

  ScopeEncoding encoding() {
    return Encodings.named(encoding);
  }

  EvictionPolicy policy() {
    return Policies.named(policy);
  }

  /** Labels for the clients' metrics. */
  Tags tags() {
    return Tags.of(
        "encoding", encoding.toLowerCase(Locale.ROOT), "policy", policy.toLowerCase(Locale.ROOT));
  }

  /** For the help text. */
  static final class EncodingNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Encodings.names().iterator();
    }
  }

  /** For the help text. */
  static final class PolicyNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Policies.names().iterator();
    }
  }
}
