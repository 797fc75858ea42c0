package io.scopecast.client.internal.range;

import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Set operations on the properties that segments hold and queries need. */
final class Projections {
  private Projections() {}

  static boolean includes(Projection held, Projection needed) {
    Set<String> names = held.names();
    Set<String> others = needed.names();
    return names == null || (others != null && names.containsAll(others));
  }

  static Projection union(Projection a, Projection b) {
    Set<String> names = a.names();
    Set<String> others = b.names();
    return names == null || others == null
        ? Projection.ALL
        : new Projection(
            Stream.concat(names.stream(), others.stream()).collect(Collectors.toSet()));
  }

  /** The properties that a filter looks at, with all those in which its paths may start. */
  static Projection readBy(Filter filter) {
    return new Projection(
        filter
            .criteria()
            .flatMap(criterion -> criterion.propertiesRead().stream())
            .collect(Collectors.toSet()));
  }

  /** At least the needed properties that are not held. */
  static Projection missing(Projection needed, Projection held) {
    Set<String> names = needed.names();
    Set<String> others = held.names();
    if (names == null || others == null) {
      return others == null ? Projection.of() : Projection.ALL;
    }
    return new Projection(
        names.stream().filter(name -> !others.contains(name)).collect(Collectors.toSet()));
  }
}
