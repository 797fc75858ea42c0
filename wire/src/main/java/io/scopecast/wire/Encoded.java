package io.scopecast.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;

/** Puts bytes that are encoded already into a message, so that sending them costs only a copy. */
final class Encoded {
  private Encoded() {}

  /** To the sender it is an unknown field. The receiver reads it as the field with that number. */
  static UnknownFieldSet field(int number, ByteString message) {
    return UnknownFieldSet.newBuilder()
        .addField(number, UnknownFieldSet.Field.newBuilder().addLengthDelimited(message).build())
        .build();
  }
}
