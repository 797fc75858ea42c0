package io.scopecast.engine.protocol;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.FeatureRules;
import java.util.Set;

/**
 * The layers to which a caller has some right. A right to a layer is also one to its own
 * distribution, which is written and dropped with it.
 *
 * @param patterns each a layer's name, or the start of names followed by {@code *}
 */
public record LayerSet(Set<String> patterns) {
  public static final LayerSet ALL = new LayerSet(Set.of("*"));
  public static final String OWN_DISTRIBUTION_SUFFIX = ".scopes";

  public LayerSet {
    patterns = Set.copyOf(patterns);
  }

  public boolean isAll() {
    return patterns.contains("*");
  }

  public boolean isEmpty() {
    return patterns.isEmpty();
  }

  public boolean contains(String layer) {
    for (String pattern : patterns) {
      if (pattern.endsWith("*")
          ? layer.regionMatches(0, pattern, 0, pattern.length() - 1)
          : layer.equals(pattern)) {
        return true;
      }
    }
    return layer.endsWith(OWN_DISTRIBUTION_SUFFIX)
        && patterns.contains(layer.substring(0, layer.length() - OWN_DISTRIBUTION_SUFFIX.length()));
  }

  /**
   * Throws {@code PERMISSION_DENIED} unless the layer is one of these, whether it exists or not.
   */
  public void require(String verb, String layer) {
    if (!contains(layer)) {
      throw new ScopecastException(
          ScopecastException.Code.PERMISSION_DENIED,
          "this token may not " + verb + " layer '" + FeatureRules.shortened(layer) + "'");
    }
  }
}
