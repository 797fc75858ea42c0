package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.json.JsonText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A property's name, or a path into an object such as {@code address.zip}. Names may hold dots
 * themselves, so at each step the longest name that exists is taken.
 */
@Internal
public final class PropertyPath {
  private static final int MAX_STEPS = 16;

  private final String name;
  private final List<String> roots;

  PropertyPath(String name) {
    this.name = name;
    this.roots = rootsOf(name);
  }

  /**
   * The properties in which a path may start, longest first: the whole name, and what comes before
   * each of its dots. A name of more than 16 steps is no path.
   */
  public static List<String> rootsOf(String name) {
    List<String> roots = new ArrayList<>(List.of(name));
    for (int dot = name.lastIndexOf('.'); dot >= 0; dot = name.lastIndexOf('.', dot - 1)) {
      if (roots.size() == MAX_STEPS) {
        return List.of(name);
      }
      roots.add(name.substring(0, dot));
    }
    return List.copyOf(roots);
  }

  List<String> roots() {
    return roots;
  }

  /** For a feature that has no property of the whole name. */
  @Nullable Value nestedIn(Feature feature) {
    return roots.size() == 1 ? null : follow(feature.properties(), 0);
  }

  /** Follows the name from one of its characters on. It recurses once for each step at most. */
  private @Nullable Value follow(Map<String, Value> members, int from) {
    for (String root : roots) {
      Value value = root.length() < from ? null : members.get(root.substring(from));
      if (value != null) {
        return root.length() == name.length() ? value : enter(value, root.length() + 1);
      }
    }
    return null;
  }

  private @Nullable Value enter(Value value, int from) {
    Map<String, Value> members =
        value instanceof Value.Text text ? JsonText.members(text.value()) : null;
    return members == null ? null : follow(members, from);
  }
}
