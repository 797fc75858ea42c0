package io.scopecast.engine.data;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.engine.layer.Distribution;
import io.scopecast.engine.layer.Effort;
import io.scopecast.engine.layer.ValueTable;

/** Answers one request from one layer, in the way that its kind of query calls for. */
record Search(Catalog catalog, Catalog.Layer layer, QueryRequest request, Effort effort)
    implements Query.Visitor<ScopedAnswer> {
  @Override
  public ScopedAnswer nearest(Query.Nearest query) {
    return inIndex(query);
  }

  @Override
  public ScopedAnswer zones(Query.Zones query) {
    return inIndex(query);
  }

  @Override
  public ScopedAnswer value(Query.CellValue query) {
    if (!(layer.index() instanceof ValueTable values)) {
      throw layer.index().mismatch(query);
    }
    Catalog.Layer scopes = catalog.get(requireNonNull(layer.info().distribution()));
    return ((Distribution) scopes.index())
        .valueAt(
            values,
            request.position(),
            scopes.scope(0),
            request.hints().locationScheme(),
            catalog.reportBytesPerLayer());
  }

  @Override
  public ScopedAnswer within(Query.Within query) {
    throw new IllegalArgumentException("a range is asked for as a fetch of its boxes");
  }

  @Override
  public ScopedAnswer inside(Query.Inside query) {
    return inIndex(query);
  }

  @Override
  public ScopedAnswer vicinity(Query.Vicinity query) {
    if (query.holding() != null && query.holding() != layer.info().kind()) {
      throw new IllegalArgumentException(
          "layer '%s' holds %s, and %s are needed"
              .formatted(query.layer(), layer.info().kind(), query.holding()));
    }
    return inIndex(query);
  }

  private ScopedAnswer inIndex(Query query) {
    return layer.index().answer(query, request.position(), effort).selecting(query.projection());
  }
}
