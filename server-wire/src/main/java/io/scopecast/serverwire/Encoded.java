package io.scopecast.serverwire;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.v1.SubscribeResponse;
import io.scopecast.wire.NoticeCodec;
import io.scopecast.wire.QueryCodec;
import io.scopecast.wire.ScopeCodec;
import java.util.Arrays;
import java.util.List;

/** Puts bytes that are encoded already into a message, so that sending them costs only a copy. */
public final class Encoded {
  private Encoded() {}

  /** To the sender it is an unknown field. The receiver reads it as the field with that number. */
  static UnknownFieldSet field(int number, ByteString message) {
    return UnknownFieldSet.newBuilder()
        .addField(number, UnknownFieldSet.Field.newBuilder().addLengthDelimited(message).build())
        .build();
  }

  /** The bytes of the reply to a request. Those of the answer itself are made only once. */
  static ByteString answer(QueryReply reply, io.scopecast.v1.QueryRequest request) {
    List<Long> heldScopes = request.getHeldScopesList();
    if (reply.form() != QueryReply.Form.WHOLE
        || QueryCodec.isHeld(reply.answer().scope(), heldScopes)) {
      return forRequest(QueryCodec.encode(reply, heldScopes).toBuilder(), reply, request)
          .toByteString();
    }
    byte[] answer =
        reply.answer().encoded(fresh -> QueryCodec.encode(fresh, List.of()).build().toByteArray());
    byte[] rest =
        forRequest(
                QueryCodec.withCircumstances(io.scopecast.v1.Answer.newBuilder(), reply),
                reply,
                request)
            .toByteArray();
    // Two messages one after the other read as one with the fields of both.
    byte[] both = Arrays.copyOf(answer, answer.length + rest.length);
    System.arraycopy(rest, 0, both, answer.length, rest.length);
    return com.google.protobuf.UnsafeByteOperations.unsafeWrap(both);
  }

  /** Adds what only the request on the wire asks for. */
  private static io.scopecast.v1.Answer forRequest(
      io.scopecast.v1.Answer.Builder message,
      QueryReply reply,
      io.scopecast.v1.QueryRequest request) {
    message.setLimited(request.getNearest().hasMaxDistanceMeters());
    if (request.getWithDistances()) {
      Position position = ScopeCodec.decode(request.getPosition());
      ScopedAnswer answer = reply.answer();
      for (int i = 0; i < answer.features().size(); i++) {
        message.addDistancesMeters(Math.max(0, answer.signedDistance(Space.EARTH, i, position)));
      }
      for (int i = 0; i < reply.pages().size(); i++) {
        for (Feature feature : reply.pages().get(i).features()) {
          message
              .getPagesBuilder(i)
              .addDistancesMeters(Space.EARTH.distance(position, feature.position()));
        }
      }
      message.setSafeRadiusMeters(SafeCircles.radiusAround(Space.EARTH, answer.scope(), position));
    }
    return message.build();
  }

  /**
   * The same bytes as {@link NoticeCodec#encode(Notice)} gives, in a form that is only fit to be
   * sent, and cheap to send often.
   */
  public static SubscribeResponse notice(Notice notice) {
    return notice instanceof Notice.Report report
        ? SubscribeResponse.newBuilder()
            .setUnknownFields(
                field(
                    SubscribeResponse.REPORT_FIELD_NUMBER,
                    NoticeCodec.encodeReport(report).toByteString()))
            .build()
        : NoticeCodec.encode(notice);
  }
}
