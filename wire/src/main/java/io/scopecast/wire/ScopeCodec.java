package io.scopecast.wire;

import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.v1.ExactBox;
import io.scopecast.v1.ScopePolygon;
import java.util.ArrayList;
import java.util.List;

/** Positions, boxes and scopes on the wire. Only boxes are rounded, and only outward. */
public final class ScopeCodec {
  private ScopeCodec() {}

  public static io.scopecast.v1.Position encode(Position position) {
    return io.scopecast.v1.Position.newBuilder()
        .setLon(position.lon())
        .setLat(position.lat())
        .build();
  }

  static io.scopecast.v1.Box encode(Box box) {
    float west = Math.nextDown((float) box.west());
    float east = Math.nextUp((float) box.east());
    boolean closedUp = box.wraps() && west <= east;
    return io.scopecast.v1.Box.newBuilder()
        .setWest(closedUp ? -180 : Math.max(-180, west))
        .setSouth(Math.max(-90, Math.nextDown((float) box.south())))
        .setEast(closedUp ? 180 : Math.min(180, east))
        .setNorth(Math.min(90, Math.nextUp((float) box.north())))
        .build();
  }

  public static io.scopecast.v1.Scope encode(Scope scope) {
    var message = io.scopecast.v1.Scope.newBuilder();
    if (scope instanceof PolygonScope polygon) {
      message.setPolygon(encodePolygon(polygon));
    } else if (scope instanceof Scope.Spot spot) {
      message.setSpot(encode(spot.position()));
    } else if (scope instanceof Scope.Everywhere) {
      message.setEverywhere(io.scopecast.v1.Scope.Everywhere.getDefaultInstance());
    } else {
      throw new IllegalArgumentException("the wire has no form for " + scope);
    }
    return message.build();
  }

  public static Position decode(io.scopecast.v1.Position position) {
    return Position.ofLonLat(position.getLon(), position.getLat());
  }

  static Box decode(io.scopecast.v1.Box box) {
    return new Box(box.getWest(), box.getSouth(), box.getEast(), box.getNorth());
  }

  public static Scope decode(io.scopecast.v1.Scope scope) {
    return switch (scope.getKindCase()) {
      case EVERYWHERE -> Scope.EVERYWHERE;
      case SPOT -> new Scope.Spot(decode(scope.getSpot()));
      case POLYGON -> decodePolygon(scope.getPolygon());
      case HELD, KIND_NOT_SET ->
          throw new IllegalArgumentException("the scope is of no known kind");
    };
  }

  public static ExactBox encodeExactly(Box box) {
    return ExactBox.newBuilder()
        .setWest(box.west())
        .setSouth(box.south())
        .setEast(box.east())
        .setNorth(box.north())
        .build();
  }

  static Box decode(ExactBox box) {
    Position low = Position.ofLonLat(box.getWest(), box.getSouth());
    Position high = Position.ofLonLat(box.getEast(), box.getNorth());
    if (low.lon() > high.lon() || low.lat() > high.lat()) {
      throw new IllegalArgumentException(
          "a box's west and south must not exceed its east and north");
    }
    return new Box(low.lon(), low.lat(), high.lon(), high.lat());
  }

  /** The position of a request, which must have one. */
  static Position decodeRequired(boolean isSet, io.scopecast.v1.Position position) {
    if (!isSet) {
      throw new IllegalArgumentException("position is required");
    }
    return decode(position);
  }

  static ScopePolygon encodePolygon(PolygonScope polygon) {
    var message = ScopePolygon.newBuilder().setGridExponent(polygon.gridExponent());
    if (!polygon.frame().equals(Frame.FLAT)) {
      message.setGnomonicOrigin(encode(polygon.frame().origin()));
    }
    for (long[] ring : polygon.rings()) {
      var deltas = ScopePolygon.Ring.newBuilder();
      for (int i = 0; i < ring.length; i++) {
        deltas.addDeltas(ring[i] - (i < 2 ? 0 : ring[i - 2]));
      }
      message.addRings(deltas);
    }
    return message.build();
  }

  static PolygonScope decodePolygon(ScopePolygon polygon) {
    List<long[]> rings = new ArrayList<>();
    for (ScopePolygon.Ring deltas : polygon.getRingsList()) {
      long[] ring = new long[deltas.getDeltasCount()];
      for (int i = 0; i < ring.length; i++) {
        ring[i] = deltas.getDeltas(i) + (i < 2 ? 0 : ring[i - 2]);
      }
      rings.add(ring);
    }
    Frame frame =
        polygon.hasGnomonicOrigin()
            ? Frame.gnomonic(decode(polygon.getGnomonicOrigin()))
            : Frame.FLAT;
    return new PolygonScope(frame, polygon.getGridExponent(), rings);
  }
}
