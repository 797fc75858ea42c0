package io.scopecast.sources.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.formats.reading.Messages;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Fetches URLs within a time and a size. The user's headers go only to the site that the user
 * named.
 */
final class Web {
  static final int NOT_MODIFIED = 304;

  private static final long MAX_BYTES = 256 << 20;
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final Duration LONGEST_RETRY_AFTER = Duration.ofDays(1);
  private static final int MAX_REDIRECTS = 5;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final Pattern HEADER = Pattern.compile("([\\w!#$%&'*+.^`|~-]+):[ \t]*([ -~]*)");

  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(10))
          .build();
  private final @Nullable URI home;
  private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final long maxBytes;
  private final Duration timeout;
  private long quietUntil = System.nanoTime();

  /**
   * With no {@code home}, the links come from a file of the user's own, and the site of each gets
   * the headers.
   */
  Web(@Nullable URI home, List<String> lines) {
    this(home, lines, MAX_BYTES, TIMEOUT);
  }

  Web(@Nullable URI home, List<String> lines, long maxBytes, Duration timeout) {
    this.home = home;
    this.maxBytes = maxBytes;
    this.timeout = timeout;
    if (home != null && home.getUserInfo() != null) {
      headers.put(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString(home.getUserInfo().getBytes(UTF_8)));
    }
    for (String line : lines) {
      Matcher header = HEADER.matcher(line.strip());
      if (!header.matches()) {
        throw new IllegalArgumentException(
            "a header must be 'Name: value', in ASCII and on one line");
      }
      // This refuses the names that only the client may set.
      HttpRequest.newBuilder().header(header.group(1), "");
      headers.put(header.group(1), header.group(2));
    }
  }

  /** A link as a URL, which must be of the web. {@code base} is null for a link in a local file. */
  static URI resolve(@Nullable URI base, String link) {
    URI url;
    try {
      URI given = new URI(link.strip().replace(" ", "%20"));
      url = base == null ? given : base.resolve(given);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("a URL is malformed: " + e.getReason());
    }
    // A link may hold a password, so no message quotes it.
    if (!("" + url.getScheme()).matches("(?i)https?")) {
      throw new IllegalArgumentException(
          "a link has the scheme '"
              + Messages.abbreviated(requireNonNullElse(url.getScheme(), ""))
              + "', and only HTTP and HTTPS are followed");
    }
    if (url.getHost() == null) {
      throw new IllegalArgumentException(
          "a URL has no usable host; a host's name may have no '_', and a '/' or '@' in a password"
              + " must be percent-encoded");
    }
    return url;
  }

  /** Passwords and queries are left out, since keys are often given there. */
  static String shown(URI url) {
    return siteOf(url) + url.getRawPath();
  }

  /** How long a server has asked to be left alone. */
  Duration quietTime() {
    return Duration.ofNanos(Math.max(0, quietUntil - System.nanoTime()));
  }

  /** Its status is 200, with the body in the file; or 304. */
  HttpResponse<Path> get(URI url, Map<String, String> conditions, Path file)
      throws IOException, InterruptedException {
    TimeUnit.NANOSECONDS.sleep(quietTime().toNanos());
    URI trusted = requireNonNullElse(home, url);
    URI at = url;
    HttpResponse<Path> reply = send(at, trusted, conditions, file);
    for (int hops = 0; REDIRECTS.contains(reply.statusCode()) && hops < MAX_REDIRECTS; hops++) {
      at = resolve(at, reply.headers().firstValue("Location").orElse("nowhere:none"));
      reply = send(at, trusted, conditions, file);
    }
    int status = reply.statusCode();
    if (status == 200 || (status == NOT_MODIFIED && !conditions.isEmpty())) {
      return reply;
    }
    quietUntil = System.nanoTime() + retryAfter(reply.headers()).toNanos();
    String refusal = shown(url) + ": the server answered with status " + status;
    if (status >= 500 || status == 408 || status == 429) {
      throw new IOException(refusal);
    }
    throw new IllegalArgumentException(
        refusal
            + ((status == 401 || status == 403)
                ? "; if it needs a key, give that with --header"
                : REDIRECTS.contains(status) ? " too many times" : ""));
  }

  private HttpResponse<Path> send(URI url, URI trusted, Map<String, String> conditions, Path file)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url)
            .header("User-Agent", "scopecast")
            .header("Accept-Encoding", "gzip");
    conditions.forEach(request::setHeader);
    if (siteOf(trusted).equalsIgnoreCase(siteOf(url))) {
      headers.forEach(request::setHeader);
    }
    Future<HttpResponse<Path>> reply =
        client.sendAsync(request.build(), status -> new LimitedBody(file, maxBytes));
    try {
      return reply.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      throw new IOException(
          shown(url) + ": no complete reply came within " + timeout.toSeconds() + " s", e);
    } catch (ExecutionException e) {
      Throwable cause = requireNonNullElse(e.getCause(), e);
      throw new IOException(
          shown(url)
              + ": "
              + (cause instanceof ConnectException
                  ? "cannot connect"
                  : requireNonNullElse(cause.getMessage(), cause.toString())),
          e);
    } finally {
      reply.cancel(true);
    }
  }

  /** A date is held against the server's own clock. */
  private static Duration retryAfter(HttpHeaders headers) {
    String text = headers.firstValue("Retry-After").orElse("0").strip();
    try {
      Duration wait =
          text.matches("\\d{1,15}")
              ? Duration.ofSeconds(Long.parseLong(text))
              : Duration.between(
                  headers.firstValue("Date").map(Web::timeOf).orElseGet(Instant::now),
                  timeOf(text));
      return wait.isNegative()
          ? Duration.ZERO
          : Collections.min(List.of(wait, LONGEST_RETRY_AFTER));
    } catch (DateTimeException unreadable) {
      // The usual back-off applies.
      return Duration.ZERO;
    }
  }

  private static Instant timeOf(String text) {
    return DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from);
  }

  private static String siteOf(URI url) {
    return url.getScheme() + "://" + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
  }
}
