package io.scopecast.wire;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Head;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Question;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.v1.Selection;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** What is asked, on the wire. */
public final class QuestionCodec {
  private static final int MAX_EXCLUSIONS = 8;

  private static final Query.Visitor<io.scopecast.v1.QueryRequest.Builder> WITH_KIND =
      new Query.Visitor<>() {
        @Override
        public io.scopecast.v1.QueryRequest.Builder nearest(Query.Nearest query) {
          var message = io.scopecast.v1.QueryRequest.newBuilder();
          var kind = message.getNearestBuilder().setK(query.k() == 1 ? 0 : query.k());
          if (Double.isFinite(query.maxDistanceMeters())) {
            kind.setMaxDistanceMeters(query.maxDistanceMeters());
          }
          encode(query.filter(), query.projection()).ifPresent(kind::setSelection);
          return message;
        }

        @Override
        public io.scopecast.v1.QueryRequest.Builder zones(Query.Zones query) {
          var message = io.scopecast.v1.QueryRequest.newBuilder();
          var kind = message.getZonesBuilder();
          encode(query.filter(), query.projection()).ifPresent(kind::setSelection);
          return message;
        }

        @Override
        public io.scopecast.v1.QueryRequest.Builder value(Query.CellValue query) {
          var message = io.scopecast.v1.QueryRequest.newBuilder();
          message.getValueBuilder();
          return message;
        }

        @Override
        public io.scopecast.v1.QueryRequest.Builder within(Query.Within query) {
          throw new IllegalArgumentException("a range is sent as a fetch of its boxes");
        }

        @Override
        public io.scopecast.v1.QueryRequest.Builder inside(Query.Inside query) {
          var message = io.scopecast.v1.QueryRequest.newBuilder();
          var kind = message.getInsideBuilder().setRadiusMeters(query.radiusMeters());
          if (query.place() instanceof Area area) {
            kind.setArea(ShapeCodec.encode(area));
          } else if (query.place() instanceof Line route) {
            kind.setRoute(ShapeCodec.encode(route));
          } else {
            kind.setPoint(ScopeCodec.encode((Position) query.place()));
          }
          encode(query.filter(), query.projection()).ifPresent(kind::setSelection);
          return message;
        }

        @Override
        public io.scopecast.v1.QueryRequest.Builder vicinity(Query.Vicinity query) {
          var message = io.scopecast.v1.QueryRequest.newBuilder();
          var kind =
              message.getVicinityBuilder().setK(query.k()).setRadiusMeters(query.radiusMeters());
          if (query.holding() != null) {
            kind.setOfZones(query.holding() == LayerKind.ZONES);
          }
          encode(query.filter(), query.projection()).ifPresent(kind::setSelection);
          return message;
        }
      };

  private QuestionCodec() {}

  /** A request with its layer and kind set. A client turns a range query into a fetch first. */
  public static io.scopecast.v1.QueryRequest.Builder encode(Question question) {
    if (question instanceof Head) {
      return io.scopecast.v1.QueryRequest.newBuilder()
          .setHead(io.scopecast.v1.QueryRequest.Head.getDefaultInstance());
    }
    return (question instanceof Query query
            ? query.accept(WITH_KIND)
            : encodeFetch((RangeFetch) question))
        .setLayer(question.layer());
  }

  private static io.scopecast.v1.QueryRequest.Builder encodeFetch(RangeFetch fetch) {
    var message = io.scopecast.v1.QueryRequest.newBuilder();
    for (RangeFetch.Part part : fetch.parts()) {
      var kind =
          message
              .getWithinBuilder()
              .addPartsBuilder()
              .setBox(ScopeCodec.encodeExactly(part.box()))
              .addAllExcluding(
                  part.excluding().stream().map(Filter::toString).collect(toUnmodifiableList()))
              .addAllIds(part.ids());
      encode(part.filter(), part.projection()).ifPresent(kind::setSelection);
    }
    return message;
  }

  public static Question decode(io.scopecast.v1.QueryRequest message) {
    String layer = message.getLayer();
    return switch (message.getKindCase()) {
      case NEAREST -> {
        var nearest = message.getNearest();
        Selection selection = nearest.getSelection();
        yield new Query.Nearest(
            layer,
            nearest.getK() == 0 ? 1 : nearest.getK(),
            filter(selection),
            projection(selection),
            nearest.hasMaxDistanceMeters()
                ? nearest.getMaxDistanceMeters()
                : Double.POSITIVE_INFINITY);
      }
      case INSIDE -> {
        var inside = message.getInside();
        yield new Query.Inside(
            layer,
            placeOf(inside),
            inside.getRadiusMeters(),
            filter(inside.getSelection()),
            projection(inside.getSelection()));
      }
      case VICINITY -> {
        var vicinity = message.getVicinity();
        LayerKind holding = vicinity.getOfZones() ? LayerKind.ZONES : LayerKind.POINTS;
        yield new Query.Vicinity(
            layer,
            vicinity.hasOfZones() ? holding : null,
            vicinity.getK(),
            vicinity.getRadiusMeters(),
            filter(vicinity.getSelection()),
            projection(vicinity.getSelection()));
      }
      case ZONES ->
          new Query.Zones(
              layer,
              filter(message.getZones().getSelection()),
              projection(message.getZones().getSelection()));
      case VALUE -> Query.value(layer);
      case HEAD -> new Head();
      case WITHIN ->
          new RangeFetch(
              layer,
              message.getWithin().getPartsList().stream()
                  .map(QuestionCodec::decodePart)
                  .collect(toUnmodifiableList()));
      case CANCEL, KIND_NOT_SET ->
          throw new IllegalArgumentException("the kind of query is required");
    };
  }

  static Optional<Selection> encode(Filter filter, Projection projection) {
    if (filter.equals(Filter.any()) && projection.equals(Projection.ALL)) {
      return Optional.empty();
    }
    Selection.Builder selection = Selection.newBuilder();
    if (!filter.equals(Filter.any())) {
      selection.setFilter(filter.toString());
    }
    if (projection.names() != null) {
      selection.getPropertiesBuilder().addAllNames(projection.names());
    }
    return Optional.of(selection.build());
  }

  private static Shape placeOf(io.scopecast.v1.QueryRequest.Inside inside) {
    return switch (inside.getPlaceCase()) {
      case AREA -> ShapeCodec.decode(inside.getArea());
      case ROUTE -> ShapeCodec.decode(inside.getRoute());
      case POINT -> ScopeCodec.decode(inside.getPoint());
      case PLACE_NOT_SET ->
          throw new IllegalArgumentException("an area, a route or a point is required");
    };
  }

  private static RangeFetch.Part decodePart(io.scopecast.v1.QueryRequest.Within.Part part) {
    if (!part.hasBox() || part.getExcludingCount() > MAX_EXCLUSIONS) {
      throw new IllegalArgumentException(
          "a part needs a box, and can exclude " + MAX_EXCLUSIONS + " filters at most");
    }
    return new RangeFetch.Part(
        ScopeCodec.decode(part.getBox()),
        filter(part.getSelection()),
        part.getExcludingList().stream().map(Filter::parse).collect(toUnmodifiableList()),
        new HashSet<>(part.getIdsList()),
        projection(part.getSelection()));
  }

  static Filter filter(Selection selection) {
    return RecentFilters.parse(selection.getFilter());
  }

  static Projection projection(Selection selection) {
    return selection.hasProperties()
        ? new Projection(
            selection.getProperties().getNamesCount() == 0
                ? Set.of()
                : new HashSet<>(selection.getProperties().getNamesList()))
        : Projection.ALL;
  }
}
