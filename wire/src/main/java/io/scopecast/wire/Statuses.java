package io.scopecast.wire;

import static java.util.Objects.requireNonNullElse;

import io.grpc.Status;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.Failures;
import io.scopecast.v1.QueryResponse;
import java.util.Arrays;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Failures as gRPC statuses, and back. */
public final class Statuses {
  /** A status travels in a header, and an oversized header would hide the error itself. */
  private static final int MAX_DESCRIPTION_CHARS = 700;

  /** How Netty reports a connection whose first bytes are "HTTP/". */
  private static final String HTTP_1_REPLY = "Hex dump for first 5 bytes: 485454502f";

  private static final Pattern HTTP_2_REPLY = Pattern.compile("HTTP status code (\\d+)");

  private static final Logger LOG = Logger.getLogger(Statuses.class.getName());

  private Statuses() {}

  /** The status for a caller. A failure that nobody foresaw is also logged. */
  public static Status encode(Throwable failure) {
    ScopecastException known = Failures.of(failure);
    if (known.code() == ScopecastException.Code.INTERNAL) {
      LOG.log(Level.SEVERE, "A call failed", known);
    }
    String message = known.getMessage();
    return Status.Code.valueOf(known.code().name())
        .toStatus()
        .withDescription(message.substring(0, Math.min(message.length(), MAX_DESCRIPTION_CHARS)));
  }

  /** The failure of a call to the server at {@code address}. */
  public static ScopecastException decode(Status status, String address) {
    ScopecastException fromWebServer = ofWebServer(status, address);
    if (fromWebServer != null) {
      return fromWebServer;
    }
    ScopecastException.Code code =
        switch (status.getCode()) {
          case UNIMPLEMENTED -> ScopecastException.Code.FAILED_PRECONDITION;
          default ->
              Arrays.stream(ScopecastException.Code.values())
                  .filter(known -> known.name().equals(status.getCode().name()))
                  .findFirst()
                  .orElse(ScopecastException.Code.INTERNAL);
        };
    String message = requireNonNullElse(status.getDescription(), status.getCode().name());
    Throwable cause = status.getCause();
    if (status.getCode() == Status.Code.UNIMPLEMENTED) {
      message = address + " is not a server that offers this call (" + message + ")";
      cause = status.asException();
    } else if (cause != null
        && code == ScopecastException.Code.UNAVAILABLE
        && !(cause instanceof SuppliedTokens.Renewal)) {
      message = "cannot reach " + address + ": " + cause.getMessage();
    }
    return new ScopecastException(code, message, cause);
  }

  /** Whether a gRPC server was reached, and does not offer the call. */
  public static boolean isNotOffered(ScopecastException failure) {
    return Status.fromThrowable(failure).getCode() == Status.Code.UNIMPLEMENTED;
  }

  /**
   * The failure if the reply was plain HTTP, as from a proxy or from the wrong port; otherwise
   * null. gRPC tells that only in words, followed by the whole page.
   */
  private static @Nullable ScopecastException ofWebServer(Status status, String address) {
    Throwable cause = status.getCause();
    Matcher page = HTTP_2_REPLY.matcher(requireNonNullElse(status.getDescription(), ""));
    boolean hasCode = cause == null && page.lookingAt();
    if (!hasCode && (cause == null || !String.valueOf(cause.getMessage()).contains(HTTP_1_REPLY))) {
      return null;
    }
    String code = hasCode ? page.group(1) : "";
    String proxy = "a proxy at " + address + " answered with HTTP status " + code;
    return switch (code) {
      case "401" -> new ScopecastException(ScopecastException.Code.UNAUTHENTICATED, proxy);
      case "403" -> new ScopecastException(ScopecastException.Code.PERMISSION_DENIED, proxy);
      case "413" ->
          new ScopecastException(
              ScopecastException.Code.RESOURCE_EXHAUSTED,
              proxy
                  + ", since the request is larger than it allows; in nginx, set"
                  + " client_max_body_size to 0");
      case "408", "429", "500", "502", "503", "504" ->
          new ScopecastException(
              ScopecastException.Code.UNAVAILABLE,
              proxy + ", and has no answer from a server behind it");
      default ->
          new ScopecastException(
              ScopecastException.Code.FAILED_PRECONDITION,
              address + " is an HTTP port; use the server's gRPC port, which is 9000 by default",
              cause);
    };
  }

  /** The failure of a stream that should have stayed open: whatever broke it, try again. */
  public static ScopecastException ofBrokenStream(Throwable failure, String address) {
    ScopecastException decoded = decode(Status.fromThrowable(failure), address);
    return switch (decoded.code()) {
      case CANCELLED, INTERNAL ->
          new ScopecastException(
              ScopecastException.Code.UNAVAILABLE,
              "lost " + address + ": " + decoded.getMessage(),
              failure);
      default -> decoded;
    };
  }

  public static Status of(QueryResponse.Error error) {
    return Status.fromCodeValue(error.getCode()).withDescription(error.getMessage());
  }

  static ScopecastException streamEnded(String address) {
    return new ScopecastException(
        ScopecastException.Code.UNAVAILABLE, address + " ended the stream");
  }
}
