package io.scopecast.serverwire;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.v1.SubscribeResponse;
import io.scopecast.wire.NoticeCodec;
import io.scopecast.wire.QueryCodec;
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

  /** The bytes of a reply. Those of the answer itself are made only once. */
  static ByteString answer(QueryReply reply, List<Long> heldScopes) {
    if (reply.form() != QueryReply.Form.WHOLE
        || QueryCodec.isHeld(reply.answer().scope(), heldScopes)) {
      return QueryCodec.encode(reply, heldScopes).toByteString();
    }
    byte[] answer =
        reply.answer().encoded(fresh -> QueryCodec.encode(fresh, List.of()).build().toByteArray());
    byte[] rest =
        QueryCodec.withCircumstances(io.scopecast.v1.Answer.newBuilder(), reply)
            .build()
            .toByteArray();
    // Two messages one after the other read as one with the fields of both.
    byte[] both = Arrays.copyOf(answer, answer.length + rest.length);
    System.arraycopy(rest, 0, both, answer.length, rest.length);
    return com.google.protobuf.UnsafeByteOperations.unsafeWrap(both);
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
