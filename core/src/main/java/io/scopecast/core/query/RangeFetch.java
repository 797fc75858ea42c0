package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Box;
import java.util.List;
import java.util.Set;

/** What a client's cache lacks to answer a range query. */
@Internal
public record RangeFetch(String layer, List<RangeFetch.Part> parts) implements Question {
  public static final int MAX_PARTS = 64;

  public RangeFetch {
    parts = List.copyOf(parts);
    if (parts.isEmpty() || parts.size() > MAX_PARTS) {
      throw new IllegalArgumentException(
          "a range query has 1 to " + MAX_PARTS + " parts, not " + parts.size());
    }
  }

  @Override
  public String kind() {
    return "within";
  }

  /**
   * Asks for the features in a box, which must not wrap.
   *
   * @param excluding leaves out what matches any of these, since the client has it
   * @param ids if not empty, only these: the client has them, and lacks some of their properties
   */
  public record Part(
      Box box, Filter filter, List<Filter> excluding, Set<String> ids, Projection projection) {
    public boolean wants(Feature feature) {
      return (ids.isEmpty() || ids.contains(feature.id()))
          && filter.matches(feature)
          && excluding.stream().noneMatch(known -> known.matches(feature));
    }
  }

  /**
   * The answer to one part.
   *
   * @param box where it is complete: the part's box, or a piece of it if the whole is too much
   */
  public record Page(Box box, List<Feature> features) {}
}
