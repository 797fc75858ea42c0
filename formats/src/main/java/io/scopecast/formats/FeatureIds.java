package io.scopecast.formats;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.UniqueNames;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.UUID;

/** Gives rows ids that are unique, and that stay the same when other rows come and go. */
final class FeatureIds {
  private final UniqueNames ids = new UniqueNames();
  private final Reading reading;
  private boolean hasMadeOne;

  FeatureIds(Reading reading) {
    this.reading = reading;
  }

  Row assign(Row row) {
    String id = ids.claim(row.id().isEmpty() ? fingerprint(row.shape()) : row.id());
    if (row.id().isEmpty() && !hasMadeOne) {
      hasMadeOne = true;
      reading.onMadeId();
    } else if (!row.id().isEmpty() && !id.equals(row.id())) {
      reading.chose("repeated ids told apart by _2, _3 and so on");
    }
    return new Row(row.line(), id, row.shape(), row.properties());
  }

  static String digest(byte[] bytes) {
    return HexFormat.of().toHexDigits(UUID.nameUUIDFromBytes(bytes).getLeastSignificantBits(), 12);
  }

  private static String fingerprint(Shape shape) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * Double.BYTES);
    Box box = shape.boxes().get(0);
    bytes.putDouble(box.west()).putDouble(box.south()).putDouble(box.east()).putDouble(box.north());
    return digest(bytes.array());
  }
}
