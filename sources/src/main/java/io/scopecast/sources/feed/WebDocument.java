package io.scopecast.sources.feed;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Map;

/**
 * A URL, with a copy of its last reply. It is not fetched again within its {@code ttl}, and then
 * only if it has changed.
 */
final class WebDocument implements Document {
  private final Web web;
  private final URI url;
  private final Path file;
  private Map<String, String> conditions = Map.of();
  private Duration ttl = Duration.ZERO;
  private long fetchedAt = System.nanoTime();

  WebDocument(Web web, URI url, Path file) {
    this.web = web;
    this.url = url;
    this.file = file;
  }

  @Override
  public String name() {
    return Web.shown(url);
  }

  @Override
  public boolean refresh() throws IOException, InterruptedException {
    if (!timeLeft().isZero()) {
      return false;
    }
    Path fresh = file.resolveSibling("download");
    HttpResponse<?> reply = web.get(url, conditions, fresh);
    fetchedAt = System.nanoTime();
    if (reply.statusCode() == Web.NOT_MODIFIED) {
      return false;
    }
    Files.move(fresh, file, StandardCopyOption.REPLACE_EXISTING);
    conditions = conditionsAfter(reply.headers());
    ttl = FeedJson.ttlOf(file);
    return true;
  }

  @Override
  public Path file() {
    return file;
  }

  @Override
  public Duration timeLeft() {
    return Duration.ofNanos(Math.max(0, fetchedAt + ttl.toNanos() - System.nanoTime()));
  }

  /** A time in whole seconds would hide a second change within the second of the reply. */
  private static Map<String, String> conditionsAfter(HttpHeaders headers) {
    return headers
        .firstValue("ETag")
        .map(tag -> Map.of("If-None-Match", tag))
        .or(
            () ->
                headers
                    .firstValue("Last-Modified")
                    .filter(time -> !time.equals(headers.firstValue("Date").orElse(time)))
                    .map(time -> Map.of("If-Modified-Since", time)))
        .orElse(Map.of());
  }
}
