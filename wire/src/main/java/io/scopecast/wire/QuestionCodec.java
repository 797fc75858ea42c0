package io.scopecast.wire;

import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Question;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.v1.Selection;
import java.util.HashSet;
import java.util.Optional;

/** What is asked, on the wire. */
public final class QuestionCodec {
  private static final int MAX_EXCLUSIONS = 8;

  private static final Query.Visitor<io.scopecast.v1.QueryRequest.Builder> WITH_KIND =
      new Query.Visitor<>() {
        @Override
        public io.scopecast.v1.QueryRequest.Builder nearest(Query.Nearest query) {
          var message = io.scopecast.v1.QueryRequest.newBuilder();
          var kind = message.getNearestBuilder().setK(query.k() == 1 ? 0 : query.k());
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
      };

  private QuestionCodec() {}

  /** A request with its layer and kind set. A client turns a range query into a fetch first. */
  public static io.scopecast.v1.QueryRequest.Builder encode(Question question) {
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
              .addAllExcluding(part.excluding().stream().map(Filter::toString).toList())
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
            projection(selection));
      }
      case ZONES ->
          new Query.Zones(
              layer,
              filter(message.getZones().getSelection()),
              projection(message.getZones().getSelection()));
      case VALUE -> Query.value(layer);
      case WITHIN ->
          new RangeFetch(
              layer,
              message.getWithin().getPartsList().stream().map(QuestionCodec::decodePart).toList());
      case CANCEL, KIND_NOT_SET ->
          throw new IllegalArgumentException("the kind of query is required");
    };
  }

  static Optional<Selection> encode(Filter filter, Projection projection) {
    if (filter.equals(Filter.any()) && projection.equals(Projection.ALL)) {
      return Optional.empty();
    }
    Selection.Builder selection = Selection.newBuilder().setFilter(filter.toString());
    if (projection.names() != null) {
      selection.getPropertiesBuilder().addAllNames(projection.names());
    }
    return Optional.of(selection.build());
  }

  private static RangeFetch.Part decodePart(io.scopecast.v1.QueryRequest.Within.Part part) {
    if (!part.hasBox() || part.getExcludingCount() > MAX_EXCLUSIONS) {
      throw new IllegalArgumentException(
          "a part needs a box, and can exclude " + MAX_EXCLUSIONS + " filters at most");
    }
    return new RangeFetch.Part(
        ScopeCodec.decode(part.getBox()),
        filter(part.getSelection()),
        part.getExcludingList().stream().map(Filter::parse).toList(),
        new HashSet<>(part.getIdsList()),
        projection(part.getSelection()));
  }

  static Filter filter(Selection selection) {
    return Filter.parse(selection.getFilter());
  }

  static Projection projection(Selection selection) {
    return selection.hasProperties()
        ? new Projection(new HashSet<>(selection.getProperties().getNamesList()))
        : Projection.ALL;
  }
}
