package io.scopecast.wire;

import io.scopecast.core.internal.Lists;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Question;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Requests and their answers on the wire. */
public final class QueryCodec {
  private QueryCodec() {}

  /** A request that is alone in its call. */
  public static io.scopecast.v1.QueryRequest encode(long id, QueryRequest request) {
    return encode(id, request, new InterestCodec());
  }

  public static io.scopecast.v1.QueryRequest encode(
      long id, QueryRequest request, InterestCodec stream) {
    QueryRequest.Hints hints = request.hints();
    var message =
        QuestionCodec.encode(request.question())
            .setId(id)
            .setPosition(ScopeCodec.encode(request.position()))
            .setHandoffs(hints.handoffs())
            .setOmitScope(request.terms().omitsScope());
    stream.write(request.terms().interest(), message);
    QueryRequest.Check check = request.terms().check();
    if (check != null) {
      message.getCheckBuilder().setDigest(check.digest()).setLayerId(check.layerId());
    }
    hints.heldScopes().forEach(scope -> message.addHeldScopes(scope.fingerprint()));
    if (request.since() != null) {
      message.setSince(LogCodec.encode(request.since()));
    }
    if (hints.velocity().speed() > 0) {
      message
          .getVelocityBuilder()
          .setEast((float) hints.velocity().east())
          .setNorth((float) hints.velocity().north());
    }
    if (message.hasWithin()) {
      message.getWithinBuilder().setRadiusMeters(request.terms().radiusMeters());
    }
    if (message.hasValue()) {
      message.getValueBuilder().setLocationScheme(LocationCodec.encode(hints.locationScheme()));
    }
    return message.build();
  }

  /** A scope whose fingerprint is among those that the caller holds is sent as a reference. */
  public static io.scopecast.v1.Answer encode(QueryReply reply, List<Long> heldScopes) {
    var message =
        reply.form() == QueryReply.Form.WHOLE
            ? encode(reply.answer(), heldScopes)
            : encodeFeatures(reply.answer())
                .setUnchanged(reply.form() == QueryReply.Form.UNCHANGED);
    return withCircumstances(message, reply).build();
  }

  /** The part of an answer that is the same for every caller, and that a cache keeps. */
  public static io.scopecast.v1.Answer.Builder encode(ScopedAnswer answer, List<Long> heldScopes) {
    var message = encodeFeatures(answer);
    if (isHeld(answer.scope(), heldScopes)) {
      message.getScopeBuilder().setHeld(((PolygonScope) answer.scope()).fingerprint());
    } else {
      message.setScope(ScopeCodec.encode(answer.scope()));
    }
    if (!answer.reach().equals(Space.EARTH.extent())) {
      message.setReach(ScopeCodec.encode(answer.reach()));
    }
    if (answer.cells() != null) {
      message.setCellScope(LocationCodec.encode(answer.cells()));
    }
    return message;
  }

  /** The held scopes are left out: only the endpoint that answers needs their fingerprints. */
  public static QueryRequest decode(io.scopecast.v1.QueryRequest message, InterestCodec stream) {
    // The interest comes first, since later requests may refer to it even if this one is malformed.
    return decode(message, stream.read(message));
  }

  /** The same, for a request whose interest has been read. */
  public static QueryRequest decode(
      io.scopecast.v1.QueryRequest message, @Nullable Interest interest) {
    QueryRequest.Check check =
        message.hasCheck()
            ? new QueryRequest.Check(
                message.getCheck().getDigest(), message.getCheck().getLayerId())
            : null;
    return new QueryRequest(
        QuestionCodec.decode(message),
        ScopeCodec.decodeRequired(message.hasPosition(), message.getPosition()),
        message.hasSince() ? LogCodec.decode(message.getSince()) : null,
        new QueryRequest.Hints(
            LocationCodec.decode(message.getValue().getLocationScheme()),
            new Velocity(message.getVelocity().getEast(), message.getVelocity().getNorth()),
            message.getHandoffs(),
            List.of()),
        new QueryRequest.Terms(
            interest, check, message.getOmitScope(), message.getWithin().getRadiusMeters()));
  }

  /** The part of an answer that a cache keeps. */
  public static ScopedAnswer decodeAnswer(
      io.scopecast.v1.Answer message, List<PolygonScope> heldScopes) {
    return new ScopedAnswer(
            FeatureCodec.decodeAll(message.getFeaturesList()),
            decodeScope(message.getScope(), heldScopes),
            message.hasReach() ? ScopeCodec.decode(message.getReach()) : Space.EARTH.extent(),
            LocationCodec.decode(message.getCellScope()))
        .withBorders(bordersOf(message));
  }

  public static QueryReply decode(io.scopecast.v1.Answer message, QueryRequest request) {
    QueryReply.Form partial =
        message.getUnchanged() ? QueryReply.Form.UNCHANGED : QueryReply.Form.WITHOUT_SCOPE;
    return new QueryReply(
        message.getLayerId(),
        message.hasScope()
            ? decodeAnswer(message, request.hints().heldScopes())
            : ScopedAnswer.onlyAt(
                    request.position(), FeatureCodec.decodeAll(message.getFeaturesList()))
                .withBorders(bordersOf(message)),
        pagesOf(message),
        LogCodec.decode(message.getVersion()),
        Millis.toNanos(message.getAgeMillis()),
        message.hasCatchUp() ? LogCodec.decode(message.getCatchUp()) : null,
        message.hasScope() ? QueryReply.Form.WHOLE : partial,
        message.getDigest(),
        message.getWarningsList());
  }

  /** Adds the part of an answer that differs from one caller to the next. */
  public static io.scopecast.v1.Answer.Builder withCircumstances(
      io.scopecast.v1.Answer.Builder message, QueryReply reply) {
    message
        .setLayerId(reply.layerId())
        .setDigest(reply.digest())
        .setVersion(LogCodec.encode(reply.version()))
        .setAgeMillis(Millis.up(reply.ageNanos()));
    reply.warnings().forEach(message::addWarnings);
    if (reply.catchUp() != null) {
      message.setCatchUp(LogCodec.encode(reply.catchUp()));
    }
    for (RangeFetch.Page page : reply.pages()) {
      message
          .addPagesBuilder()
          .setBox(ScopeCodec.encodeExactly(page.box()))
          .addAllFeatures(FeatureCodec.encodeAll(page.features()));
    }
    return message;
  }

  /** Whether the server passed over a limit on the distance, as one of release 0.1.0 does. */
  static boolean ignoresLimit(io.scopecast.v1.Answer message, Question question) {
    return question instanceof Query.Nearest nearest
        && Double.isFinite(nearest.maxDistanceMeters())
        && !message.getLimited();
  }

  public static boolean isHeld(Scope scope, List<Long> heldScopes) {
    return !heldScopes.isEmpty()
        && scope instanceof PolygonScope polygon
        && heldScopes.contains(polygon.fingerprint());
  }

  private static io.scopecast.v1.Answer.Builder encodeFeatures(ScopedAnswer answer) {
    var message =
        io.scopecast.v1.Answer.newBuilder()
            .addAllFeatures(FeatureCodec.encodeAll(answer.features()));
    answer.borders().forEach(border -> message.addBorders(ShapeCodec.encode(border)));
    return message;
  }

  private static List<Border> bordersOf(io.scopecast.v1.Answer message) {
    return Lists.mapped(message.getBordersList(), ShapeCodec::decode);
  }

  private static List<RangeFetch.Page> pagesOf(io.scopecast.v1.Answer message) {
    return Lists.mapped(
        message.getPagesList(),
        page ->
            new RangeFetch.Page(
                ScopeCodec.decode(page.getBox()), FeatureCodec.decodeAll(page.getFeaturesList())));
  }

  private static Scope decodeScope(io.scopecast.v1.Scope scope, List<PolygonScope> heldScopes) {
    if (!scope.hasHeld()) {
      return ScopeCodec.decode(scope);
    }
    return heldScopes.stream()
        .filter(held -> held.fingerprint() == scope.getHeld())
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException("the answer refers to a scope that was not offered"));
  }
}
