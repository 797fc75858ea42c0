package io.scopecast.engine.cell;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.internal.time.EventLoop;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The subscribers that have not yet been welcomed. It welcomes a few at a time, so that a crowd
 * that returns at once holds up no report. It runs on the service's loop.
 */
final class WelcomeQueue {
  private static final int WELCOMES_PER_TASK = 16;

  private final EventLoop loop;
  private final Predicate<Subscriber> tryWelcome;
  private final Set<Subscriber> next = new LinkedHashSet<>();

  /** Those that wait for the log, or for their cell's location report. */
  private final Map<Integer, Set<Subscriber>> waitingByCell = new LinkedHashMap<>();

  private boolean working;

  WelcomeQueue(EventLoop loop, Predicate<Subscriber> tryWelcome) {
    this.loop = loop;
    this.tryWelcome = tryWelcome;
  }

  void add(Subscriber subscriber) {
    next.add(subscriber);
    workSoon();
  }

  /** Returns whether the subscriber was here. */
  boolean remove(Subscriber subscriber) {
    Set<Subscriber> waiting = waitingByCell.get(subscriber.cell);
    if (waiting == null || !waiting.remove(subscriber)) {
      return next.remove(subscriber);
    }
    if (waiting.isEmpty()) {
      waitingByCell.remove(subscriber.cell);
    }
    return true;
  }

  void retry(int cell) {
    next.addAll(requireNonNullElse(waitingByCell.remove(cell), Set.of()));
    workSoon();
  }

  void retryAll() {
    List.copyOf(waitingByCell.keySet()).forEach(this::retry);
  }

  /** Those that were tried, and could not be welcomed. */
  Stream<Subscriber> waiting() {
    return waitingByCell.values().stream().flatMap(Set::stream);
  }

  List<Subscriber> all() {
    return Stream.concat(next.stream(), waiting()).toList();
  }

  private void workSoon() {
    if (!working && !next.isEmpty()) {
      working = true;
      // As a timer, it takes its turn behind the reports that are due.
      loop.schedule(0, this::work);
    }
  }

  private void work() {
    try {
      for (int i = 0; i < WELCOMES_PER_TASK && !next.isEmpty(); i++) {
        Subscriber subscriber = next.iterator().next();
        next.remove(subscriber);
        if (!tryWelcome.test(subscriber)) {
          waitingByCell
              .computeIfAbsent(subscriber.cell, c -> new LinkedHashSet<>())
              .add(subscriber);
        }
      }
    } finally {
      working = false;
      workSoon();
    }
  }
}
