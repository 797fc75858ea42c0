package io.scopecast.serving;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jwt.SignedJWT;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.wire.ThreadLoop;
import java.io.IOException;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The identity provider's current keys. They are read on a thread of their own, so that no call
 * waits for the provider, and the last ones stay in use while it cannot be reached.
 */
final class KeyRing implements AutoCloseable {
  private static final Duration REFRESH = Duration.ofMinutes(1);

  /** Anyone can make up a key's id, and must not be able to flood the provider that way. */
  private static final Duration MIN_PAUSE = Duration.ofSeconds(5);

  private static final System.Logger LOG = System.getLogger(KeyRing.class.getName());

  private final String location;
  private final ThreadLoop loop = new ThreadLoop("scopecast-keys");
  private volatile List<PublicKeys.Key> keys = List.of();
  private boolean isReading;
  private boolean hasFailed;
  private long askedAt = EventLoop.NEVER;

  /**
   * A file must be readable now. A provider that is down does not keep the service from starting.
   */
  KeyRing(String location) {
    this.location = location;
    if (PublicKeys.isUrl(location)) {
      checkTransport(URI.create(location));
      read();
    } else {
      try {
        keys = PublicKeys.read(location);
      } catch (IOException e) {
        throw new IllegalStateException(trouble(e));
      }
    }
    loop.schedule(REFRESH.toNanos(), this::refresh);
  }

  /**
   * The key that signed the token; or null.
   *
   * @throws ScopecastException if the keys are being read, and may turn out to have it
   */
  PublicKeys.@Nullable Key signerOf(SignedJWT token) {
    String id = token.getHeader().getKeyID();
    List<PublicKeys.Key> current = keys;
    for (PublicKeys.Key key : current) {
      if ((id == null || key.id() == null || key.id().equals(id)) && key.hasSigned(token)) {
        return key;
      }
    }
    boolean mayBeNew =
        id != null && current.stream().noneMatch(key -> key.id() == null || id.equals(key.id()));
    if (((mayBeNew || current.isEmpty()) && readSoon()) || current.isEmpty()) {
      throw new ScopecastException(
          ScopecastException.Code.UNAVAILABLE,
          "the server has yet to read the identity provider's keys; try again");
    }
    return null;
  }

  /** Whether the provider still publishes a key, as far as its last reading tells. */
  boolean holds(PublicKeys.Key key) {
    return keys.contains(key);
  }

  @Override
  public void close() {
    loop.close();
  }

  /** Returns whether a reading is under way. */
  private synchronized boolean readSoon() {
    if (!isReading
        && (askedAt == EventLoop.NEVER || loop.nanoTime() - askedAt > MIN_PAUSE.toNanos())) {
      isReading = true;
      askedAt = loop.nanoTime();
      loop.execute(this::read);
    }
    return isReading;
  }

  private void refresh() {
    loop.schedule(REFRESH.toNanos(), this::refresh);
    read();
  }

  private void read() {
    try {
      keys = PublicKeys.read(location);
      hasFailed = false;
    } catch (IOException e) {
      if (!hasFailed) {
        LOG.log(System.Logger.Level.WARNING, trouble(e));
      }
      hasFailed = true;
    } finally {
      synchronized (this) {
        isReading = false;
      }
    }
  }

  private String trouble(IOException failure) {
    return "cannot use scopecast.jwt.keys, "
        + location
        + ": "
        + (failure instanceof NoSuchFileException ? "there is no such file" : failure.getMessage());
  }

  /** Whoever can change the keys on their way can sign any token. */
  private static void checkTransport(URI url) {
    if (!"https".equalsIgnoreCase(url.getScheme())
        && !HttpGate.isLoopback(requireNonNullElse(url.getHost(), ""))) {
      throw new IllegalStateException(
          "scopecast.jwt.keys must be an https URL, one on loopback, or a file");
    }
  }
}
