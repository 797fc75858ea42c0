package io.scopecast.wire;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.ScopedAnswer;
import io.scopecast.core.space.Space;

/** Queries and their answers on the wire. */
public final class QueryCodec {
  /** Just under what a gRPC client accepts by default; more would cost it the whole stream. */
  private static final int MAX_ANSWER_BYTES = 4_000_000;

  private QueryCodec() {}

  public static io.scopecast.v1.QueryRequest encode(long id, QueryRequest request) {
    var message =
        io.scopecast.v1.QueryRequest.newBuilder()
            .setId(id)
            .setLayer(request.query().layer())
            .setPosition(ScopeCodec.encode(request.position()));
    if (request.since() != null) {
      message.setSince(LogCodec.encode(request.since()));
    }
    if (request.query() instanceof Query.Nearest) {
      message.setNearest(io.scopecast.v1.QueryRequest.Nearest.getDefaultInstance());
    } else {
      message.setZones(io.scopecast.v1.QueryRequest.Zones.getDefaultInstance());
    }
    return message.build();
  }

  /**
   * Encodes a reply.
   *
   * @throws ScopecastException if it is too large to send
   */
  public static io.scopecast.v1.Answer encode(QueryReply reply) {
    ScopedAnswer answer = reply.answer();
    var message =
        io.scopecast.v1.Answer.newBuilder()
            .addAllFeatures(FeatureCodec.encodeAll(answer.features()))
            .setScope(ScopeCodec.encode(answer.scope()))
            .setLayerId(reply.layerId())
            .setVersion(LogCodec.encode(reply.version()))
            .setAgeMillis(Millis.up(reply.ageNanos()));
    if (!answer.reach().equals(Space.EARTH.extent())) {
      message.setReach(ScopeCodec.encode(answer.reach()));
    }
    if (reply.catchUp() != null) {
      message.setCatchUp(LogCodec.encode(reply.catchUp()));
    }
    io.scopecast.v1.Answer built = message.build();
    if (built.getSerializedSize() > MAX_ANSWER_BYTES) {
      throw new ScopecastException(
          ScopecastException.Code.RESOURCE_EXHAUSTED,
          "the answer takes %d bytes, and the limit is %d"
              .formatted(built.getSerializedSize(), MAX_ANSWER_BYTES));
    }
    return built;
  }

  public static QueryRequest decode(io.scopecast.v1.QueryRequest message) {
    Query query =
        switch (message.getKindCase()) {
          case NEAREST -> Query.nearest(message.getLayer());
          case ZONES -> Query.zones(message.getLayer());
          case KIND_NOT_SET -> throw new IllegalArgumentException("the kind of query is required");
        };
    return new QueryRequest(
        query,
        ScopeCodec.decodeRequired(message.hasPosition(), message.getPosition()),
        message.hasSince() ? LogCodec.decode(message.getSince()) : null);
  }

  public static QueryReply decode(io.scopecast.v1.Answer message) {
    return new QueryReply(
        message.getLayerId(),
        new ScopedAnswer(
            FeatureCodec.decodeAll(message.getFeaturesList()),
            ScopeCodec.decode(message.getScope()),
            message.hasReach() ? ScopeCodec.decode(message.getReach()) : Space.EARTH.extent()),
        LogCodec.decode(message.getVersion()),
        Millis.toNanos(message.getAgeMillis()),
        message.hasCatchUp() ? LogCodec.decode(message.getCatchUp()) : null);
  }
}
