package io.scopecast.dataserver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.admin.Patch;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.geometry.Places;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.query.Filter;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.engine.data.Replica;
import io.scopecast.formats.GeoJsonBody;
import io.scopecast.formats.GeoJsonWriter;
import io.scopecast.formats.LayerJson;
import io.scopecast.serving.Caller;
import io.scopecast.serving.HttpApi;
import io.scopecast.serving.HttpCall;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;

/** Lists and changes layers over HTTP, as GeoJSON. */
@Singleton
final class LayerRoutes {
  private static final int DEFAULT_FEATURES = 1_000;
  private static final int MAX_FEATURES = 10_000;
  private static final int MAX_LISTING_BYTES = 16 << 20;
  private static final int BYTES_PER_VERTEX = 40;

  /** A byte of JSON takes about twice the heap of one of protobuf while it is parsed. */
  private static final int JSON_WEIGHT = 2;

  private final Replica replica;
  private final FollowedLayers followed;
  private final WriteQueue writes;
  private final UploadBudget budget;

  LayerRoutes(Replica replica, FollowedLayers followed, WriteQueue writes, UploadBudget budget) {
    this.replica = replica;
    this.followed = followed;
    this.writes = writes;
    this.budget = budget;
  }

  void install(@Observes Router router, HttpApi api) {
    api.serve(router, "listLayers", call -> call.reply(layers(call.caller())));
    api.serve(router, "listFeatures", call -> call.replyLater(() -> features(call)));
    api.serve(
        router, "importLayer", call -> upload(call, body -> whole(call, GeoJsonBody.read(body))));
    api.serve(
        router,
        "putFeatures",
        call -> upload(call, body -> batch(call, GeoJsonBody.read(body), List.of(), List.of())));
    api.serve(
        router,
        "patchFeatures",
        call -> upload(call, body -> batch(call, List.of(), List.of(), GeoJsonBody.patches(body))));
    api.serve(
        router,
        "patchFeature",
        call ->
            upload(
                call,
                body ->
                    batch(
                        call,
                        List.of(),
                        List.of(),
                        List.of(GeoJsonBody.patch(body, call.pathPart("id"))))));
    api.serve(
        router, "dropLayer", call -> write(call, () -> new Edit.DropLayer(call.pathPart("layer"))));
    api.serve(
        router,
        "deleteFeature",
        call -> write(call, () -> batch(call, List.of(), List.of(call.pathPart("id")), List.of())));
  }

  private JsonNode layers(Caller caller) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.putArray("layers").addAll(followed.layers(caller).stream().map(LayerJson::of).toList());
    return json;
  }

  private JsonNode features(HttpCall call) {
    int limit = call.count("limit", DEFAULT_FEATURES, MAX_FEATURES);
    Filter filter = Filter.parse(call.parameter("where").orElse(""));
    List<Feature> all =
        replica.features(call.pathPart("layer"), call.box("bbox")).stream()
            .filter(filter::matches)
            .toList();
    // The index lists neighbours together, so every n-th feature is an even sample.
    int count = Math.min(limit, all.size());
    List<Feature> listed = new ArrayList<>();
    for (long i = 0, bytes = 0; i < count && bytes < MAX_LISTING_BYTES; i++) {
      Feature feature = all.get((int) (i * all.size() / count));
      listed.add(feature);
      bytes += Features.textLength(feature);
      Shape shape = feature.shape();
      bytes +=
          shape == null || shape instanceof Position
              ? 0
              : BYTES_PER_VERTEX * Places.pointsOf(shape).count();
    }
    return GeoJsonWriter.collection(listed, call.flag("nested", false)).put("matched", all.size());
  }

  private static Edit batch(
      HttpCall call, List<Feature> upserts, List<String> deletes, List<Patch> patches) {
    Optional<String> since = call.parameter("unchanged_since");
    if (since.isPresent() && !since.get().matches("\\d{1,18}")) {
      throw new IllegalArgumentException(
          "unchanged_since must be a revision, which is a whole number");
    }
    Duration lifetime =
        call.parameter("lifetime_seconds").isEmpty()
            ? null
            : Duration.ofMillis(Math.round(1_000 * call.number("lifetime_seconds")));
    return new Edit.Batch(
        call.pathPart("layer"),
        upserts,
        deletes,
        patches,
        lifetime,
        since.map(Long::valueOf).orElse(null));
  }

  private static Edit whole(HttpCall call, List<Feature> features) {
    String distribution = call.parameter("distribution").orElse(null);
    LayerKind kind =
        call.parameter("kind")
            .map(LayerJson::kindNamed)
            .orElseGet(() -> distribution != null ? LayerKind.VALUES : kindOf(features));
    return new Edit.Import(call.pathPart("layer"), kind, distribution, features);
  }

  private static LayerKind kindOf(List<Feature> features) {
    if (features.isEmpty()) {
      throw new IllegalArgumentException("a layer without features needs a kind");
    }
    return features.stream().allMatch(feature -> feature.shape() instanceof Position)
        ? LayerKind.POINTS
        : LayerKind.ZONES;
  }

  private void upload(HttpCall call, Function<byte[], Edit> editOf) {
    UploadBudget.Claim claim = budget.claim();
    AtomicBoolean queued = new AtomicBoolean();
    call.onEnd(
        () -> {
          if (!queued.get()) {
            claim.close();
          }
        });
    call.readBody(
        bytes -> claim.grow(JSON_WEIGHT * bytes),
        body -> {
          queued.set(true);
          write(call, () -> editOf.apply(body), claim);
        });
  }

  private void write(HttpCall call, Supplier<Edit> edit) {
    write(call, edit, budget.claim());
  }

  private void write(HttpCall call, Supplier<Edit> edit, UploadBudget.Claim claim) {
    writes.submit(
        edit,
        call.caller(),
        claim,
        call::isOver,
        Sink.of(result -> call.reply(LayerJson.of(call.pathPart("layer"), result)), call::fail));
  }
}
