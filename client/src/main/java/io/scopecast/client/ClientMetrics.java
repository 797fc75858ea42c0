package io.scopecast.client;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.wire.Latencies;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Counts what one or many clients do in Micrometer, which the application must have on its class
 * path.
 */
public final class ClientMetrics implements ClientListener {
  /** Layers beyond this many share the label {@code (other)}. */
  private static final int MAX_LAYER_LABELS = 100;

  private record LayerMeters(
      Counter hits, Counter requests, Counter checks, Map<MissCause, Counter> misses) {}

  private final MeterRegistry registry;
  private final Map<String, LayerMeters> layers = new ConcurrentHashMap<>();
  private final Timer cacheLatency;
  private final Timer serverLatency;
  private final Counter invalidations;
  private final Counter resets;
  private final Counter handoffs;
  private final Counter crossings;
  private final Counter recrossings;
  private final Counter disconnects;
  private final Counter subscriptions;
  private final Counter bytesSent;
  private final Counter bytesReceived;

  public ClientMetrics(MeterRegistry registry) {
    this.registry = registry;
    cacheLatency = latency("cache");
    serverLatency = latency("server");
    invalidations = counter("invalidations", "Cached answers dropped because of changes");
    resets = counter("resets", "Caches dropped whole");
    handoffs = counter("handoffs", "Changes of cell");
    crossings = counter("crossings", "Queries that a handoff interrupted");
    recrossings = counter("recrossings", "Queries that a second handoff interrupted");
    disconnects =
        counter("disconnects", "Times that a cell service failed or could not be reached");
    subscriptions = counter("subscriptions", "Subscriptions made, handoffs included");
    bytesSent = counter("sent.bytes", "Size of the gRPC messages sent");
    bytesReceived = counter("received.bytes", "Size of the gRPC messages received");
  }

  @Override
  public void onAnswer(Query query, Answer answer, long nanos) {
    (answer.fromCache() ? cacheLatency : serverLatency).record(nanos, TimeUnit.NANOSECONDS);
    if (answer.fromCache()) {
      metersOf(query).hits().increment();
    }
  }

  @Override
  public void onMiss(Query query, MissCause cause) {
    requireNonNull(metersOf(query).misses().get(cause)).increment();
  }

  @Override
  public void onRequest(Query query) {
    metersOf(query).requests().increment();
  }

  @Override
  public void onCheck(Query query) {
    metersOf(query).checks().increment();
  }

  @Override
  public void onRefetch(Query query, boolean needless) {
    counter("refetches", "Queries sent because of a reported change", "needless", "" + needless)
        .increment();
  }

  @Override
  public void onSubscribe() {
    subscriptions.increment();
  }

  @Override
  public void onInvalidated(int answers) {
    invalidations.increment(answers);
  }

  @Override
  public void onReset() {
    resets.increment();
  }

  @Override
  public void onHandoff() {
    handoffs.increment();
  }

  @Override
  public void onCrossing(Query query, int handoffsSoFar) {
    if (handoffsSoFar <= 2) {
      (handoffsSoFar == 1 ? crossings : recrossings).increment();
    }
  }

  @Override
  public void onScopeCrossing(Query query, boolean inHand) {
    counter("watch.crossings", "Moves that changed a watched answer", "in_hand", "" + inHand)
        .increment();
  }

  @Override
  public void onCellScope(LocationScheme scheme) {
    counter(
            "cell.scopes",
            "Cell values received, by the form of their cells",
            "scheme",
            scheme.toString())
        .increment();
  }

  @Override
  public void onDisconnect(ScopecastException cause) {
    disconnects.increment();
  }

  @Override
  public void onBytesSent(long bytes) {
    bytesSent.increment((double) bytes);
  }

  @Override
  public void onBytesReceived(long bytes) {
    bytesReceived.increment((double) bytes);
  }

  private LayerMeters metersOf(Query query) {
    boolean labelled = layers.size() < MAX_LAYER_LABELS || layers.containsKey(query.layer());
    return layers.computeIfAbsent(labelled ? query.layer() : "(other)", this::register);
  }

  private LayerMeters register(String layer) {
    Map<MissCause, Counter> misses = new EnumMap<>(MissCause.class);
    for (MissCause cause : MissCause.values()) {
      String label = cause.name().toLowerCase(Locale.ROOT);
      misses.put(
          cause, counter("misses", "Queries that needed a server", "layer", layer, "cause", label));
    }
    return new LayerMeters(
        counter("hits", "Queries answered from the cache", "layer", layer),
        counter("requests", "Queries sent to a server, repeats included", "layer", layer),
        counter("checks", "Cached answers that a server was asked to confirm", "layer", layer),
        misses);
  }

  private Counter counter(String name, String description, String... tags) {
    return Counter.builder("scopecast.client." + name)
        .description(description)
        .tags(tags)
        .register(registry);
  }

  private Timer latency(String source) {
    return Latencies.timer("scopecast.client.query", "Time from a call to its answer")
        .tag("source", source)
        .register(registry);
  }
}
