package io.scopecast.cli;

import io.scopecast.client.Answer;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.Locale;
import java.util.StringJoiner;

/** An answer, for people to read. */
final class AnswerText {
  private AnswerText() {}

  static String of(Query query, Answer answer) {
    Position position = answer.position();
    StringJoiner lines = new StringJoiner("\n");
    lines.add(
        "At lon %s, lat %s (revision %d):"
            .formatted(position.lon(), position.lat(), answer.revision()));
    if (answer.features().isEmpty()) {
      lines.add("  nothing");
    }
    for (Feature feature : answer.features()) {
      String away =
          feature.shape() instanceof Position site ? ", " + distance(position, site) + " away" : "";
      lines.add("  " + feature.id() + away);
      feature.properties().forEach((name, value) -> lines.add("    " + name + ": " + value));
    }
    String summary =
        query instanceof Query.Within
            ? Output.count(answer.features().size(), "feature") + " in range."
            : scope(answer.scope(), position);
    return lines.add("  " + summary).toString();
  }

  private static String scope(Scope scope, Position position) {
    if (scope instanceof PolygonScope polygon) {
      return "True within a polygon of %d corners, whose edge is about %s away."
          .formatted(polygon.size(), distance(position, polygon.closestEdgePoint(position)));
    }
    return scope instanceof Scope.Everywhere
        ? "True everywhere."
        : "True at this very position, which is on a border.";
  }

  private static String distance(Position from, Position to) {
    double meters = Space.EARTH.distance(from, to);
    return meters < 1_000
        ? String.format(Locale.ROOT, "%.0f m", meters)
        : String.format(Locale.ROOT, "%,.1f km", meters / 1_000);
  }
}
