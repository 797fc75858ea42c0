package io.scopecast.core.internal;

import io.scopecast.core.ScopecastException;

/** Turns any failure into one that a caller can be given. */
public final class Failures {
  private Failures() {}

  /** The failure as callers see it: bad arguments are theirs, and anything unforeseen is ours. */
  public static ScopecastException of(Throwable failure) {
    if (failure instanceof ScopecastException known) {
      return known;
    }
    return failure instanceof IllegalArgumentException
        ? new ScopecastException(
            ScopecastException.Code.INVALID_ARGUMENT, "" + failure.getMessage(), failure)
        : new ScopecastException(ScopecastException.Code.INTERNAL, failure.toString(), failure);
  }
}
