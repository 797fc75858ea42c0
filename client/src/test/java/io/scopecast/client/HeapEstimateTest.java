package io.scopecast.client;

import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.protobuf.InvalidProtocolBufferException;
import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Setup;
import io.scopecast.core.Samples;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.wire.QueryCodec;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openjdk.jol.util.ObjectUtils;
import org.openjdk.jol.vm.VM;

/** Holds the cache's estimate against the sizes of its objects in this JVM. */
class HeapEstimateTest implements CellApi {
  private final Rig rig = new Rig();
  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({
    "nearest,0",
    "nearest,6",
    "five nearest,2",
    "zone,2",
    "range,0",
    "range,6",
    "geofence,2"
  })
  void theEstimateIsWithinAQuarterOfTheHeap(String kind, int properties) throws Exception {
    boolean zones = kind.equals("zone") || kind.equals("geofence");
    rig.replica.apply(
        new Edit.Import(
            "layer",
            zones ? LayerKind.ZONES : LayerKind.POINTS,
            IntStream.range(0, zones ? 200 : 3_000)
                .mapToObj(i -> feature(i, zones, properties))
                .toList()));
    rig.run(200);
    Scopecast client =
        Scopecast.builder().simulate(Space.EARTH, CellDirectory.of(this), rig.loop, rig.random);
    client.moveTo(somewhere());
    Query query =
        switch (kind) {
          case "nearest" -> Query.nearest("layer");
          case "five nearest" -> Query.nearest("layer").count(5);
          case "range" -> Query.within("layer", 1_500);
          default -> Query.zones("layer");
        };
    if (kind.equals("geofence")) {
      client.watch(Geofence.of("layer").margin(30), event -> {});
    }
    for (int i = 0; i < 60; i++) {
      if (kind.equals("geofence")) {
        client.moveTo(at(10 + i * 0.003, 50.25 + 0.2 * Math.sin(i / 15.0)));
        rig.run(10);
      } else {
        rig.ask(client, query, somewhere());
      }
    }
    long heap = heapOf(field(field(client, "switchboard"), "cache"));
    System.out.printf(
        "%s, %d properties: estimate %d, heap %d%n", kind, properties, client.cacheBytes(), heap);
    assertThat(heap).isGreaterThan(30_000);
    assertThat(client.cacheBytes()).isCloseTo(heap, withinPercentage(25));
  }

  private Position somewhere() {
    return at(10 + random.nextDouble(0.5), 50 + random.nextDouble(0.5));
  }

  private Feature feature(int number, boolean zone, int properties) {
    String id = "feature-" + number;
    Feature feature =
        zone ? Samples.star(id, somewhere(), 0.015, 24, 0.3, random) : Feature.of(id, somewhere());
    for (int i = 0; i < properties; i++) {
      int value = random.nextInt(100_000);
      feature =
          feature.with("property" + i, i % 2 == 0 ? Value.of("Station " + value) : Value.of(value));
    }
    return feature;
  }

  private static Object field(Object owner, String name) throws NoSuchFieldException {
    return ObjectUtils.value(owner, owner.getClass().getDeclaredField(name));
  }

  /** All that the cache reaches, short of the rest of the client. */
  private static long heapOf(Object cache) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> open = new ArrayDeque<>(Set.of(cache));
    long bytes = 0;
    while (!open.isEmpty()) {
      Object next = open.pop();
      boolean outside =
          Stream.of(Setup.class, Motion.class, Consumer.class, Class.class)
              .anyMatch(type -> type.isInstance(next));
      if (!outside && seen.add(next)) {
        bytes += VM.current().sizeOf(next);
        referencesOf(next).filter(Objects::nonNull).forEach(open::push);
      }
    }
    return bytes;
  }

  private static Stream<Object> referencesOf(Object owner) {
    if (owner instanceof Object[] array) {
      return Arrays.stream(array);
    }
    return Stream.<Class<?>>iterate(owner.getClass(), Objects::nonNull, Class::getSuperclass)
        .<Field>flatMap(type -> Stream.of(type.getDeclaredFields()))
        .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.getType().isPrimitive())
        .map(field -> ObjectUtils.value(owner, field));
  }

  /** Replies go through bytes, so that the cache shares no object with the server. */
  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> sink) {
    return rig.query(request, Sink.of(reply -> sink.send(copy(reply, request)), sink::fail));
  }

  private static QueryReply copy(QueryReply reply, QueryRequest request) {
    byte[] bytes = QueryCodec.encode(reply, List.of()).toByteArray();
    try {
      return QueryCodec.decode(io.scopecast.v1.Answer.parseFrom(bytes), request);
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public Cancellable subscribe(Subscription subscription, Sink<Notice> sink) {
    return rig.subscribe(subscription, sink);
  }
}
