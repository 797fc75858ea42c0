package io.scopecast.cellservice;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.Version;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.Limits;
import io.scopecast.core.internal.answer.Ranking;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Question;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.Digest;
import io.scopecast.formats.GeoJsonWriter;
import io.scopecast.serverwire.QueryEndpoint;
import io.scopecast.serving.HttpCall;
import io.scopecast.wire.Millis;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a query over HTTP says of its caller's cache, and the answer in the form that this calls
 * for.
 *
 * @param wantsScope false for a caller that will not keep the answer
 * @param nested whether lists and objects are given as they were sent
 */
record HttpQuery(QueryRequest request, boolean wantsScope, boolean nested) {
  private static final Pattern DIGEST = Pattern.compile("\\p{XDigit}{16}");

  static HttpQuery of(HttpCall call, Question question, Position position) {
    QueryRequest.Terms terms = new QueryRequest.Terms(InterestText.of(call), check(call), false, 0);
    Version since = call.parameter("since").map(VersionText::parse).orElse(null);
    return new HttpQuery(
        new QueryRequest(question, position, since, QueryRequest.Hints.NONE, terms),
        call.flag("scope", true),
        call.flag("nested", false));
  }

  /** The response, in which {@code answerOf} gives the answer that a reply amounts to. */
  JsonNode json(QueryReply reply, Function<QueryReply, ScopedAnswer> answerOf) {
    ObjectNode json =
        reply.form() == QueryReply.Form.UNCHANGED
            ? unchanged()
            : whole(reply, answerOf.apply(reply));
    json.put("revision", reply.version().revision())
        .put("epoch", VersionText.ofEpoch(reply.version().epoch()))
        .put("age_millis", Millis.up(reply.ageNanos()));
    if (reply.catchUp() != null) {
      json.set(
          "catch_up",
          InvalidationJson.of(reply.catchUp(), requireNonNull(request.since()).revision()));
    }
    return json;
  }

  private ObjectNode whole(QueryReply reply, ScopedAnswer answer) {
    int layerId = reply.layerId();
    // A range's scope is its position, and a check of it asks only whether the features are the
    // same.
    long digest =
        Digest.of(
            layerId,
            request.question() instanceof RangeFetch ? answer.withScope(Scope.EVERYWHERE) : answer);
    QueryRequest.Check check = request.terms().check();
    if (check != null && check.digest() == digest) {
      return unchanged();
    }
    QueryEndpoint.checkSize(answer.features().stream().mapToInt(Features::textLength).sum());
    Question question = request.question();
    Position position = request.position();
    ScopedAnswer shown =
        question instanceof Query.Inside
            ? answer.withFeatures(Ranking.of(Space.EARTH, answer, position).features())
            : answer;
    ObjectNode json = GeoJsonWriter.collection(shown.features(), nested);
    if (!(question instanceof Query.Zones
        || question instanceof Query.CellValue
        || question instanceof Query.Vicinity)) {
      GeoJsonWriter.addDistances(
          json, i -> Math.max(0, shown.signedDistance(Space.EARTH, i, position)));
    }
    if (wantsScope) {
      GeoJsonWriter.addBorders(json, answer.borders());
      GeoJsonWriter.addScope(json, answer.scope(), position);
      json.set("reach", GeoJsonWriter.box(answer.reach()));
      json.put("digest", HexFormat.of().toHexDigits(digest));
    }
    GeoJsonWriter.addWarnings(json, reply.warnings());
    return json.put("layer_id", layerId);
  }

  private static ObjectNode unchanged() {
    return JsonNodeFactory.instance.objectNode().put("unchanged", true);
  }

  private static QueryRequest.@Nullable Check check(HttpCall call) {
    Optional<String> digest = call.parameter("digest");
    if (digest.filter(DIGEST.asMatchPredicate().negate()).isPresent()) {
      throw new IllegalArgumentException(
          "digest must be that of an answer, not '" + digest.get() + "'");
    }
    int layerId =
        call.parameter("layer_id").isPresent() ? call.count("layer_id", 1, Limits.MAX_LAYERS) : 0;
    return digest.isEmpty() && layerId == 0
        ? null
        : new QueryRequest.Check(digest.map(HexFormat::fromHexDigitsToLong).orElse(0L), layerId);
  }
}
