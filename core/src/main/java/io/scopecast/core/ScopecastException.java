package io.scopecast.core;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A call that failed. The message names the cause, in words fit to show to a user. */
public final class ScopecastException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The kind of failure. Each is the gRPC status of the same name. */
  public enum Code {
    INVALID_ARGUMENT,
    NOT_FOUND,
    ALREADY_EXISTS,
    FAILED_PRECONDITION,
    UNAUTHENTICATED,
    PERMISSION_DENIED,
    RESOURCE_EXHAUSTED,
    DEADLINE_EXCEEDED,
    CANCELLED,
    /** The epoch has changed, so the client must subscribe again. */
    ABORTED,
    /** Worth trying again after a pause. */
    UNAVAILABLE,
    INTERNAL
  }

  private final Code code;

  public ScopecastException(Code code, String message) {
    this(code, message, null);
  }

  public ScopecastException(Code code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  public Code code() {
    return code;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
