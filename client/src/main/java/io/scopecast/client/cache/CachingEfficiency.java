package io.scopecast.client.cache;

import io.scopecast.core.internal.geometry.InscribedCircle;
import io.scopecast.core.internal.geometry.SubPolygons;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Space;
import java.util.Map;
import java.util.stream.Stream;

/**
 * CEB, of Zheng, Xu and Lee (2002), section 4.3: of the inscribed circle and the {@link
 * SubPolygons}, the one that covers the most area for each byte of the whole entry.
 */
final class CachingEfficiency implements ScopeEncoding {
  /** Equation 1. */
  static double of(double shareOfArea, double answerBytes, double scopeBytes) {
    return shareOfArea * answerBytes / (answerBytes + scopeBytes);
  }

  @Override
  public Scope encode(Arrival arrival) {
    Space space = arrival.space();
    double whole = arrival.scope().area(space);
    return Stream.<Scope>concat(
            Stream.ofNullable(new InscribedCircle(space, arrival.scope()).largest()),
            SubPolygons.of(arrival.scope()).stream())
        .map(
            part ->
                Map.entry(
                    part,
                    of(
                        part.area(space) / whole,
                        (double) arrival.answerBytes(),
                        (double) arrival.costs().ofScope(part))))
        .max(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }
}
