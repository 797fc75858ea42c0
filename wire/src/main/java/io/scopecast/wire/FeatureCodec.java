package io.scopecast.wire;

import com.google.protobuf.MessageLite;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Lists;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;

/** Features on the wire, and in the store. */
public final class FeatureCodec {
  /** Features travel in messages of about this size, or one at a time if they are larger. */
  private static final int CHUNK_BYTES = 256 * 1024;

  private static final Shape.Visitor<io.scopecast.v1.Feature.Builder> WITH_SHAPE =
      new Shape.Visitor<>() {
        @Override
        public io.scopecast.v1.Feature.Builder point(Position point) {
          return io.scopecast.v1.Feature.newBuilder().setPoint(ScopeCodec.encode(point));
        }

        @Override
        public io.scopecast.v1.Feature.Builder line(Line line) {
          return io.scopecast.v1.Feature.newBuilder().setLine(ShapeCodec.encode(line));
        }

        @Override
        public io.scopecast.v1.Feature.Builder area(Area area) {
          return io.scopecast.v1.Feature.newBuilder().setArea(ShapeCodec.encode(area));
        }

        @Override
        public io.scopecast.v1.Feature.Builder cells(CellIds cells) {
          return io.scopecast.v1.Feature.newBuilder()
              .setCells(io.scopecast.v1.CellIds.newBuilder().addAllS2CellIds(cells.ids()));
        }
      };

  private FeatureCodec() {}

  public static io.scopecast.v1.Feature encode(Feature feature) {

    Shape shape = feature.shape();
    var message = shape == null ? io.scopecast.v1.Feature.newBuilder() : shape.accept(WITH_SHAPE);
    message.setId(feature.id());
    feature
        .properties()
        .forEach(
            (name, value) ->
                message.addProperties(encodeProperty(name, value).setJson(feature.isJson(name))));
    return message.build();
  }

  public static Feature decode(io.scopecast.v1.Feature message) {
    try {
      List<String> names = new ArrayList<>(message.getPropertiesCount());
      List<Value> values = new ArrayList<>(message.getPropertiesCount());
      BitSet json = new BitSet(0);
      for (io.scopecast.v1.Property property : message.getPropertiesList()) {
        if (property.getJson()) {
          json.set(names.size());
        }
        names.add(property.getName());
        values.add(decodeValue(property));
      }
      Shape shape =
          switch (message.getShapeCase()) {
            case POINT -> ScopeCodec.decode(message.getPoint());
            case LINE -> ShapeCodec.decode(message.getLine());
            case AREA -> ShapeCodec.decode(message.getArea());
            case CELLS -> new CellIds(message.getCells().getS2CellIdsList());
            case SHAPE_NOT_SET -> null;
          };
      return new Feature(message.getId(), shape, PropertyMap.of(names, values, json));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("feature '" + message.getId() + "': " + e.getMessage(), e);
    }
  }

  public static List<io.scopecast.v1.Feature> encodeAll(List<Feature> features) {
    return Lists.mapped(features, FeatureCodec::encode);
  }

  public static List<Feature> decodeAll(List<io.scopecast.v1.Feature> messages) {
    return Lists.mapped(messages, FeatureCodec::decode);
  }

  /** Encodes one message's worth of the remaining features. */
  public static List<io.scopecast.v1.Feature> nextChunk(Iterator<Feature> features) {
    return nextChunk(features, FeatureCodec::encode);
  }

  public static <T, M extends MessageLite> List<M> nextChunk(
      Iterator<T> items, Function<T, M> encode) {
    List<M> chunk = new ArrayList<>();
    for (int bytes = 0; bytes < CHUNK_BYTES && items.hasNext(); ) {
      M message = encode.apply(items.next());
      chunk.add(message);
      bytes += message.getSerializedSize();
    }
    return chunk;
  }

  private static io.scopecast.v1.Property.Builder encodeProperty(String name, Value value) {
    var message = io.scopecast.v1.Property.newBuilder().setName(name);
    if (value instanceof Value.Whole whole) {
      message.setWhole(whole.value());
    } else if (value instanceof Value.Real real) {
      message.setReal(real.value());
    } else if (value instanceof Value.Flag flag) {
      message.setFlag(flag.value());
    } else {
      message.setText(value.toString());
    }
    return message;
  }

  private static Value decodeValue(io.scopecast.v1.Property value) {
    return switch (value.getValueCase()) {
      case TEXT -> Value.of(value.getText());
      case WHOLE -> Value.of(value.getWhole());
      case REAL -> Value.of(value.getReal());
      case FLAG -> Value.of(value.getFlag());
      case VALUE_NOT_SET -> throw new IllegalArgumentException("a property has no value");
    };
  }
}
