package io.scopecast.wire;

import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.ScopedAnswer;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;

/** Queries and their answers on the wire. */
public final class QueryCodec {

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
    QueryRequest.Hints hints = request.hints();
    message.setHandoffs(hints.handoffs());
    if (hints.velocity().speed() > 0) {
      message
          .getVelocityBuilder()
          .setEast((float) hints.velocity().east())
          .setNorth((float) hints.velocity().north());
    }
    if (request.query() instanceof Query.CellValue) {
      message.getValueBuilder().setLocationScheme(LocationCodec.encode(hints.locationScheme()));
    } else if (request.query() instanceof Query.Nearest) {
      message.setNearest(io.scopecast.v1.QueryRequest.Nearest.getDefaultInstance());
    } else {
      message.setZones(io.scopecast.v1.QueryRequest.Zones.getDefaultInstance());
    }
    return message.build();
  }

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
    if (answer.cells() != null) {
      message.setCellScope(LocationCodec.encode(answer.cells()));
    }
    return message.build();
  }

  public static QueryRequest decode(io.scopecast.v1.QueryRequest message) {
    Query query =
        switch (message.getKindCase()) {
          case NEAREST -> Query.nearest(message.getLayer());
          case ZONES -> Query.zones(message.getLayer());
          case VALUE -> Query.value(message.getLayer());
          case CANCEL, KIND_NOT_SET ->
              throw new IllegalArgumentException("the kind of query is required");
        };
    return new QueryRequest(
        query,
        ScopeCodec.decodeRequired(message.hasPosition(), message.getPosition()),
        message.hasSince() ? LogCodec.decode(message.getSince()) : null,
        new QueryRequest.Hints(
            LocationCodec.decode(message.getValue().getLocationScheme()),
            new Velocity(message.getVelocity().getEast(), message.getVelocity().getNorth()),
            message.getHandoffs()));
  }

  public static QueryReply decode(io.scopecast.v1.Answer message) {
    return new QueryReply(
        message.getLayerId(),
        new ScopedAnswer(
            FeatureCodec.decodeAll(message.getFeaturesList()),
            ScopeCodec.decode(message.getScope()),
            message.hasReach() ? ScopeCodec.decode(message.getReach()) : Space.EARTH.extent(),
            LocationCodec.decode(message.getCellScope())),
        LogCodec.decode(message.getVersion()),
        Millis.toNanos(message.getAgeMillis()),
        message.hasCatchUp() ? LogCodec.decode(message.getCatchUp()) : null);
  }
}
