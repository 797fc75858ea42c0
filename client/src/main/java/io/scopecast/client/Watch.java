package io.scopecast.client;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.feature.Feature;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A continuous query. Closing it stops its calls to the listener. */
public interface Watch extends AutoCloseable {
  @Override
  void close();

  /**
   * Hears of a watched query's answers. Calls come one at a time and in order, on the client's
   * {@linkplain Scopecast.Builder#executor executor}. A listener that is slow skips to the latest
   * answer.
   */
  interface Listener extends StatusListener {
    /** The first answer, and then each that has other features than the one before. */
    void onAnswer(Answer answer);
  }

  /** Hears whether a watch can still be relied on. */
  interface StatusListener {

    /**
     * The last answer, if there was one, may no longer be true: it has not been confirmed within
     * the watch's bound and a further second. The watch keeps trying.
     */
    default void onStale(ScopecastException cause) {}

    /** After {@link #onStale}, the last answer given here has been confirmed. */
    default void onFresh() {}

    /**
     * The query cannot be answered, for want of its layer or of a valid token, and the watch has
     * ended.
     */
    default void onError(ScopecastException failure) {
      Logger.getLogger(Watch.class.getName())
          .log(Level.WARNING, "A watch has ended: " + failure.getMessage());
    }
  }

  /** A listener for a zone query that tells of each zone entered and left, exits first. */
  static Listener zoneEvents(Consumer<Feature> onEnter, Consumer<Feature> onExit) {
    Map<String, Feature> inside = new LinkedHashMap<>();
    return answer -> {
      Map<String, Feature> before = new LinkedHashMap<>(inside);
      inside.clear();
      answer.features().forEach(zone -> inside.put(zone.id(), zone));
      before.values().stream().filter(zone -> !inside.containsKey(zone.id())).forEach(onExit);
      inside.values().stream().filter(zone -> !before.containsKey(zone.id())).forEach(onEnter);
    };
  }
}
