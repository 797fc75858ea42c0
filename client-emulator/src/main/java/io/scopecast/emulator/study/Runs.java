package io.scopecast.emulator.study;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.internal.Failures;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Runs configurations on several threads, and keeps their measures. */
public final class Runs {
  /** One run. */
  public record Key(Study study, Settings settings, long seed) {}

  private final Map<Key, Map<String, Double>> measures = new ConcurrentHashMap<>();

  /** Each run is a world of its own, so the results do not depend on the number of threads. */
  public Runs(Collection<Key> keys, int threads, Runnable afterEach) throws InterruptedException {
    if (threads < 1 || threads > 1_024) {
      throw new IllegalArgumentException("--threads must be from 1 to 1024");
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<Future<?>> started = new ArrayList<>();
      for (Key key : keys) {
        started.add(
            pool.submit(
                () -> {
                  measures.put(key, key.study().run(key.settings(), key.seed()));
                  afterEach.run();
                }));
      }
      for (Future<?> run : started) {
        run.get();
      }
    } catch (ExecutionException e) {
      throw Failures.of(requireNonNull(e.getCause()));
    } finally {
      pool.shutdownNow();
    }
  }

  public Map<String, Double> of(Key key) {
    return requireNonNull(measures.get(key));
  }
}
