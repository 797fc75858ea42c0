package io.scopecast.sources.feed;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.internal.Features;
import io.scopecast.core.space.Area;
import io.scopecast.formats.reading.Messages;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Picks the properties that a feed's features keep. Feeds stamp every record on every update, which
 * would invalidate every cache.
 */
final class PropertyChoice {
  private static final Pattern STAMP =
      Pattern.compile(
          "(last)?(reported|updated?|modified|seen|refreshed|fetched|retrieved|generated|communication)(at|on|time|date|datetime|timestamp)?|timestamp");
  private static final Pattern TIME =
      Pattern.compile("0|\\d{10,13}(\\.\\d+)?|\\d\\.\\d+E(9|12)|.*\\d:\\d\\d.*");

  private final @Nullable List<String> select;
  private final boolean keepTimestamps;
  private final Set<String> leftOut = new TreeSet<>();
  private final Set<String> unseen;
  private List<String> lastNames = List.of();
  private List<String> stamps = List.of();

  PropertyChoice(@Nullable List<String> select, boolean keepTimestamps) {
    this.select = select;
    this.keepTimestamps = keepTimestamps;
    this.unseen = new TreeSet<>(requireNonNullElse(select, List.of()));
  }

  Feature apply(Feature feature) {
    List<String> names = PropertyMap.namesOf(feature);
    if (!names.equals(lastNames)) {
      lastNames = names;
      stamps =
          names.stream()
              .filter(
                  name ->
                      !keepTimestamps
                          && STAMP
                              .matcher(name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""))
                              .matches())
              .toList();
      names.forEach(unseen::remove);
    }
    Set<String> kept = new LinkedHashSet<>(requireNonNullElse(select, names));
    for (String name : select == null ? stamps : List.<String>of()) {
      if (TIME.matcher("" + feature.properties().get(name)).matches()) {
        kept.remove(name);
        leftOut.add(name);
      }
    }
    if (select != null && !(feature.shape() instanceof Area)) {
      kept.add(Features.RADIUS);
    }
    return new Feature(feature.id(), feature.shape(), PropertyMap.of(feature).select(kept));
  }

  /** For the user, once the features have been gone through. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!leftOut.isEmpty()) {
      notes.add(
          "Leaving out " + Messages.listed(leftOut) + "; --keep-timestamps keeps such times.");
    }
    if (!unseen.isEmpty()) {
      notes.add("warning: --select names " + Messages.listed(unseen) + ", which no feature has");
    }
    return notes;
  }
}
