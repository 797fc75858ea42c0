package io.scopecast.formats;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Shape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;

/** Gives rows ids that are unique, and that stay the same when other rows come and go. */
final class FeatureIds {
  private FeatureIds() {}

  static List<Feature> assign(List<Row> rows, Reading reading) {
    UniqueNames ids = new UniqueNames();
    List<Feature> features = new ArrayList<>();
    for (Row row : rows) {
      String id = ids.claim(row.id().isEmpty() ? fingerprint(row.shape()) : row.id());
      if (row.id().isEmpty()) {
        reading.chose("missing ids made from the coordinates");
      } else if (!id.equals(row.id())) {
        reading.chose("repeated ids told apart by _2, _3 and so on");
      }
      features.add(new Feature(id, row.shape(), row.properties()));
    }
    return features;
  }

  private static String fingerprint(Shape shape) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * Double.BYTES);
    Box box = shape.boxes().get(0);
    bytes.putDouble(box.west()).putDouble(box.south()).putDouble(box.east()).putDouble(box.north());
    return digest(bytes.array());
  }

  static String digest(byte[] bytes) {
    return HexFormat.of().toHexDigits(UUID.nameUUIDFromBytes(bytes).getLeastSignificantBits(), 12);
  }
}
