package io.scopecast.engine.protocol;

import io.scopecast.core.ScopecastException;
import java.util.Collection;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The error for a layer that does not exist. */
public final class UnknownLayer {
  private static final int MAX_NAMES = 20;
  private static final Pattern HINT = Pattern.compile("^(no layer '[^']*'); there .*");

  private UnknownLayer() {}

  public static ScopecastException among(Collection<String> known, String name) {
    String names = known.stream().limit(MAX_NAMES).collect(Collectors.joining(", "));
    return new ScopecastException(
        ScopecastException.Code.NOT_FOUND,
        "no layer '"
            + name
            + "'; "
            + (known.isEmpty() ? "there are none yet" : "there are: " + names));
  }

  /**
   * The failure without the names of other layers, for a caller that may not know of them. It goes
   * by the text, since the failure may have come from another process.
   */
  public static ScopecastException withoutOthers(ScopecastException failure) {
    Matcher hinted = HINT.matcher(failure.getMessage());
    return hinted.matches() ? new ScopecastException(failure.code(), hinted.group(1)) : failure;
  }
}
