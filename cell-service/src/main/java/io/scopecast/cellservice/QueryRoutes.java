package io.scopecast.cellservice;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.grpc.Status;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.Places;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Question;
import io.scopecast.core.query.Range;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.formats.LayerJson;
import io.scopecast.formats.PlaceFile;
import io.scopecast.serving.HttpApi;
import io.scopecast.serving.HttpCall;
import io.scopecast.serving.Right;
import io.scopecast.wire.QueryTimers;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Answers queries over HTTP, as GeoJSON. */
@Singleton
final class QueryRoutes {
  private static final int MAX_GEOMETRY_BYTES = 2 << 20;

  private final CellHost host;
  private final QueryTimers timers;

  QueryRoutes(CellHost host, QueryTimers timers) {
    this.host = host;
    this.timers = timers;
  }

  void install(@Observes Router router, HttpApi api) {
    api.serve(
        router,
        "nearest",
        call ->
            ask(
                call,
                new Query.Nearest(
                    call.pathPart("layer"),
                    call.count("k", 1, Query.Nearest.MAX_K),
                    filter(call),
                    projection(call),
                    call.number("max_distance", Double.POSITIVE_INFINITY))));
    api.serve(
        router,
        "zone",
        call -> ask(call, new Query.Zones(call.pathPart("layer"), filter(call), projection(call))));
    api.serve(router, "value", call -> ask(call, Query.value(call.pathPart("layer"))));
    api.serve(router, "within", this::within);
    api.serve(router, "withinBody", this::withinBody);
    api.serve(router, "vicinity", call -> ask(call, vicinity(call)));
  }

  private void ask(HttpCall call, Query query) {
    ask(call, query, call.position(), QueryReply::answer);
  }

  private void withinBody(HttpCall call) {
    int[] size = {0};
    call.readBody(
        bytes -> {
          size[0] += bytes;
          if (size[0] > MAX_GEOMETRY_BYTES) {
            call.refuseAsTooLarge("a geometry may have 2 MiB; simplify it");
          }
        },
        body -> inside(call, new String(body, UTF_8)));
  }

  /** Without a position, distances are from the place's first point. */
  private void inside(HttpCall call, String geometry) {
    Shape place = PlaceFile.parse(geometry);
    if (call.parameter("width").isPresent() || call.parameter("height").isPresent()) {
      throw new IllegalArgumentException("width and height do not apply to a geometry");
    }
    double radius = place instanceof Area ? call.number("radius", 0) : call.number("radius");
    boolean isPlaced = call.parameter("lon").isPresent() || call.parameter("lat").isPresent();
    ask(
        call,
        new Query.Inside(call.pathPart("layer"), place, radius, filter(call), projection(call)),
        isPlaced ? call.position() : Places.firstPointOf(place),
        QueryReply::answer);
  }

  private static Query vicinity(HttpCall call) {
    return new Query.Vicinity(
        call.pathPart("layer"),
        call.parameter("kind").map(LayerJson::kindNamed).orElse(null),
        call.parameter("k").isPresent() ? call.count("k", 1, Query.Nearest.MAX_K) : 0,
        call.number("radius", 0),
        filter(call),
        projection(call));
  }

  private void within(HttpCall call) {
    if (call.parameter("geometry").isPresent()) {
      inside(call, call.text("geometry"));
      return;
    }
    Position center = call.position();
    Range range = range(call);
    Box box = range.geometry().bind(Space.EARTH, center);
    Filter filter = filter(call);
    Projection projection = projection(call);
    List<RangeFetch.Part> parts =
        box.unwrapped().stream()
            .map(side -> new RangeFetch.Part(side, filter, List.of(), Set.of(), projection))
            .toList();
    ask(
        call,
        new RangeFetch(call.pathPart("layer"), parts),
        center,
        reply -> {
          if (!reply.pages().stream().map(RangeFetch.Page::box).toList().equals(box.unwrapped())) {
            throw new ScopecastException(
                ScopecastException.Code.RESOURCE_EXHAUSTED,
                "the range holds over 1 MB; narrow it, select fewer properties, or page over gRPC");
          }
          List<Feature> features =
              reply.pages().stream()
                  .flatMap(page -> page.features().stream())
                  .filter(
                      feature -> range.geometry().keeps(Space.EARTH, center, feature.position()))
                  .sorted(Features.closestTo(Space.EARTH, center))
                  .toList();
          return new ScopedAnswer(features, new Scope.Spot(center), box, null);
        });
  }

  private void ask(
      HttpCall call,
      Question question,
      Position position,
      Function<QueryReply, ScopedAnswer> answerOf) {
    HttpQuery asked = HttpQuery.of(call, question, position);
    long startedAt = System.nanoTime();
    Consumer<Status.Code> record =
        outcome -> timers.onQuery(question, outcome, System.nanoTime() - startedAt);
    Cancellable query =
        host.limitedTo(call.caller().layers(Right.QUERY))
            .query(
                asked.request(),
                Sink.of(
                    reply -> {
                      record.accept(Status.Code.OK);
                      call.attempt(() -> respond(call, () -> asked.json(reply, answerOf)));
                    },
                    failure -> {
                      record.accept(Status.Code.valueOf(failure.code().name()));
                      call.fail(failure);
                    }));
    call.onEnd(query::cancel);
  }

  private static void respond(HttpCall call, Supplier<JsonNode> answer) {
    try {
      call.reply(answer.get());
    } catch (ScopecastException pastItsLimit) {
      call.refuseAsTooLarge(pastItsLimit.getMessage());
    }
  }

  private static Range range(HttpCall call) {
    boolean isBox = call.parameter("width").isPresent() || call.parameter("height").isPresent();
    if (isBox == call.parameter("radius").isPresent()) {
      throw new IllegalArgumentException(
          "give either radius, or width and height, in metres; or a geometry");
    }
    return isBox
        ? new Range.Rectangle(call.number("width"), call.number("height"))
        : new Range.Circle(call.number("radius"));
  }

  private static Filter filter(HttpCall call) {
    return Filter.parse(call.parameter("where").orElse(""));
  }

  private static Projection projection(HttpCall call) {
    return call.parameter("select")
        .map(names -> Projection.of(names.split(",", -1)))
        .orElse(Projection.ALL);
  }
}
