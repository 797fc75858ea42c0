package io.scopecast.engine.data;

import io.scopecast.core.query.Criterion;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.PropertyPath;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Question;
import io.scopecast.core.query.RangeFetch;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds where one question does not fit what its layer holds. A warning has no counts in it, since
 * clients tell each distinct text once.
 */
final class Warnings {
  private static final int MAX_WARNINGS = 4;

  /** Of a selection's unknown names, which may be any number. */
  private static final int MAX_NAMES_CHECKED = 64;

  private static final int MAX_KNOWN_NAMES = 40;
  private static final int MAX_NAME_CHARS = 48;

  private final String layer;
  private final Census census;
  private final List<String> found = new ArrayList<>();

  private Warnings(Catalog.Layer layer) {
    this.layer = layer.info().name();
    this.census = layer.census();
  }

  static List<String> about(Question question, Catalog.Layer layer) {
    Warnings warnings = new Warnings(layer);
    if (question instanceof RangeFetch fetch) {
      fetch.parts().forEach(warnings::checkPart);
    } else {
      Query query = (Query) question;
      warnings.checkFilter(query.filter());
      warnings.unknownIn(query.projection()).forEach(warnings::warnOfUnknown);
    }
    return List.copyOf(warnings.found);
  }

  private void checkFilter(Filter filter) {
    if (!filter.equals(Filter.any())) {
      filter.criteria().forEach(this::checkCriterion);
    }
  }

  private void checkCriterion(Criterion criterion) {
    String property = criterion.property();
    if (lacksAll(criterion.propertiesRead())) {
      warnOfUnknown(property);
    } else if (criterion.needsNumber() && census.hasOtherTextThanNumbers(property)) {
      warn(
          "in layer '%s', some values of '%s' are text and not numbers, so a comparison with a number passes over them"
              .formatted(layer, shortened(property)));
    }
  }

  /** A client also selects all that its filter may read, which is no mistake of its user's. */
  private void checkPart(RangeFetch.Part part) {
    checkFilter(part.filter());
    List<String> unknown = unknownIn(part.projection());
    if (unknown.isEmpty()) {
      return;
    }
    Set<String> read =
        part.filter()
            .criteria()
            .flatMap(criterion -> criterion.propertiesRead().stream())
            .collect(Collectors.toSet());
    // A part that names ids completes features that the client has, and comes without the filter.
    boolean hidesItsFilter = !part.ids().isEmpty();
    unknown.stream()
        .filter(name -> !read.contains(name) && !(hidesItsFilter && mayBePartOfPath(name)))
        .forEach(this::warnOfUnknown);
  }

  private boolean mayBePartOfPath(String name) {
    String start = name + ".";
    return !lacksAll(PropertyPath.rootsOf(name))
        || census.names().stream().anyMatch(known -> known.startsWith(start));
  }

  /** The id comes with every feature, so selecting it does no harm. */
  private List<String> unknownIn(Projection projection) {
    Set<String> names = projection.names();
    return names == null || names.isEmpty()
        ? List.of()
        : names.stream()
            .filter(name -> census.lacks(name) && !name.equals("id"))
            .limit(MAX_NAMES_CHECKED)
            .toList();
  }

  private boolean lacksAll(List<String> names) {
    for (String name : names) {
      if (!census.lacks(name)) {
        return false;
      }
    }
    return true;
  }

  private void warnOfUnknown(String property) {
    if (found.size() < MAX_WARNINGS) {
      warn(
          "no feature of layer '"
              + layer
              + "' has the property '"
              + shortened(property)
              + "'. Known properties: "
              + knownNames());
    }
  }

  private String knownNames() {
    List<String> names = census.names();
    if (names.isEmpty()) {
      return "none";
    }
    return names.stream()
        .limit(MAX_KNOWN_NAMES)
        .map(Warnings::shortened)
        .collect(Collectors.joining(", ", "", names.size() > MAX_KNOWN_NAMES ? " and more" : ""));
  }

  private void warn(String warning) {
    if (found.size() < MAX_WARNINGS && !found.contains(warning)) {
      found.add(warning);
    }
  }

  private static String shortened(String name) {
    if (name.length() <= MAX_NAME_CHARS) {
      return name;
    }
    boolean splitsAPair = Character.isLowSurrogate(name.charAt(MAX_NAME_CHARS));
    return name.substring(0, splitsAPair ? MAX_NAME_CHARS - 1 : MAX_NAME_CHARS) + "…";
  }
}
