package io.scopecast.cli;

import io.scopecast.client.Answer;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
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
          feature.shape() == null && !(query instanceof Query.Nearest)
              ? ""
              : feature.shape() == null && answer.distanceMeters(feature) == 0
                  ? ", inside"
                  : ", " + Lengths.text(answer.distanceMeters(feature)) + " away";
      lines.add("  " + feature.id() + away);
      feature.properties().forEach((name, value) -> lines.add("    " + name + ": " + value));
    }
    String summary =
        query instanceof Query.Within || query instanceof Query.Inside
            ? Output.count(answer.features().size(), "feature") + " in range."
            : scope(answer);
    return lines.add("  " + summary).toString();
  }

  private static String scope(Answer answer) {
    if (answer.scope() instanceof PolygonScope polygon) {
      return "True within a polygon of %d corners, whose edge is about %s away."
          .formatted(polygon.size(), Lengths.text(answer.safeRadiusMeters()));
    }
    if (answer.scope() instanceof CircleScope) {
      return "True within " + Lengths.text(answer.safeRadiusMeters()) + ".";
    }
    return answer.scope() instanceof Scope.Everywhere
        ? "True everywhere."
        : "True at this very position, which is on a border.";
  }
}
