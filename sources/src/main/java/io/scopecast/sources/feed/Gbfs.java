package io.scopecast.sources.feed;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.formats.reading.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One part of a bike or scooter system, after versions 1 to 3 of the General Bikeshare Feed
 * Specification.
 */
final class Gbfs {
  /**
   * What to read as a layer.
   *
   * @param idName null for zones, which have no ids
   */
  record Records(JsonNode json, @Nullable String idName, LayerKind kind) {}

  private static final Map<FeedOptions.Part, List<String>> FEEDS =
      Map.of(
          FeedOptions.Part.STATIONS,
          List.of("station_information"),
          FeedOptions.Part.VEHICLES,
          List.of("vehicle_status", "free_bike_status"),
          FeedOptions.Part.ZONES,
          List.of("geofencing_zones"));

  private final FeedOptions.Part part;
  private final List<FeedOptions.Part> offered;
  private final @Nullable String language;
  private final List<String> links = new ArrayList<>();

  private Gbfs(JsonNode feeds, FeedOptions options) {
    Map<String, String> byName = new HashMap<>();
    feeds.forEach(
        feed ->
            byName.put(
                feed.path("name").asText().replaceFirst("\\.json$", ""),
                feed.path("url").asText()));
    this.offered =
        Stream.of(FeedOptions.Part.values())
            .filter(each -> feedsOf(each).anyMatch(byName::containsKey))
            .toList();
    this.part =
        requireNonNullElse(
            options.part(), offered.isEmpty() ? FeedOptions.Part.STATIONS : offered.get(0));
    this.language = options.language();
    if (!offered.contains(part)) {
      throw new IllegalArgumentException(
          "this GBFS system has no "
              + lower(part)
              + "; it lists "
              + Messages.listed(new TreeSet<>(byName.keySet())));
    }
    feedsOf(part).map(byName::get).filter(Objects::nonNull).limit(1).forEach(links::add);
    if (part == FeedOptions.Part.STATIONS && byName.containsKey("station_status")) {
      links.add(byName.get("station_status"));
    }
  }

  /**
   * Null unless this is the {@code data} of a discovery file. Before version 3 that has a list of
   * feeds for each language.
   */
  static @Nullable Gbfs discovered(JsonNode data, FeedOptions options) {
    if (data.path("feeds").isArray()) {
      return new Gbfs(data.get("feeds"), options);
    }
    List<String> languages =
        data.propertyStream()
            .filter(each -> each.getValue().path("feeds").isArray())
            .map(Map.Entry::getKey)
            .toList();
    if (!languages.isEmpty()
        && options.language() != null
        && !languages.contains(options.language())) {
      throw new IllegalArgumentException(
          "this GBFS system is published only in " + Messages.listed(languages));
    }
    return languages.isEmpty()
        ? null
        : new Gbfs(
            data.get(requireNonNullElse(options.language(), languages.get(0))).get("feeds"),
            options);
  }

  /** The files that make the layer. The one that changes most often is last. */
  List<String> links() {
    return links;
  }

  String describe() {
    List<String> others = offered.stream().filter(each -> each != part).map(Gbfs::lower).toList();
    return "Taking the "
        + lower(part)
        + " of this GBFS system"
        + (links.size() > 1 ? ", with their status" : "")
        + (others.isEmpty() ? "." : "; --gbfs can pick its " + String.join(" or ", others) + ".");
  }

  /** {@code documents} are those of the links. */
  Records read(List<Document> documents, Consumer<String> onNote) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    if (part == FeedOptions.Part.ZONES) {
      ArrayNode zones = FeedJson.listOf(documents.get(0), "/geofencing_zones/features");
      zones.forEach(zone -> translate(zone.path("properties")));
      json.putObject("geofencing_zones").set("features", zones);
      return new Records(json, null, LayerKind.ZONES);
    }
    ArrayNode records =
        part == FeedOptions.Part.STATIONS
            ? FeedJson.listOf(documents.get(0), "/stations")
            : FeedJson.listOf(documents.get(0), "/vehicles", "/bikes");
    if (documents.size() > 1) {
      addStatus(records, documents.get(1), onNote);
    }
    // A vehicle in a dock has no position of its own.
    records.removeIf(
        record ->
            part == FeedOptions.Part.VEHICLES
                && !record.hasNonNull("lat")
                && record.hasNonNull("station_id"));
    records.forEach(this::translate);
    return new Records(
        records,
        part == FeedOptions.Part.STATIONS
            ? "station_id"
            : records.path(0).has("vehicle_id") ? "vehicle_id" : "bike_id",
        LayerKind.POINTS);
  }

  private static void addStatus(ArrayNode stations, Document document, Consumer<String> onNote) {
    Map<String, JsonNode> statuses = new HashMap<>();
    FeedJson.listOf(document, "/stations")
        .forEach(status -> statuses.put(status.path("station_id").asText(), status));
    int joined = 0;
    for (JsonNode station : stations) {
      if (station instanceof ObjectNode own
          && statuses.get(station.path("station_id").asText()) instanceof ObjectNode status) {
        own.setAll(status);
        joined++;
      }
    }
    if (joined == 0 && !stations.isEmpty()) {
      throw new IllegalArgumentException(document.name() + ": it has the status of no station");
    }
    if (2 * joined < stations.size()) {
      onNote.accept(
          "warning: "
              + document.name()
              + " has the status of only "
              + joined
              + " of "
              + stations.size()
              + " stations");
    }
  }

  /** In version 3 a name is a list of translations. */
  private void translate(JsonNode record) {
    for (Map.Entry<String, JsonNode> member : record.properties()) {
      JsonNode first = member.getValue().path(0);
      if (first.has("text") && first.has("language")) {
        member.setValue(
            member
                .getValue()
                .valueStream()
                .filter(
                    each ->
                        each.has("text")
                            && each.path("language").asText().equalsIgnoreCase(language))
                .findFirst()
                .orElse(first)
                .get("text"));
      }
    }
  }

  private static Stream<String> feedsOf(FeedOptions.Part part) {
    return requireNonNull(FEEDS.get(part)).stream();
  }

  private static String lower(FeedOptions.Part part) {
    return part.name().toLowerCase(Locale.ROOT);
  }
}
