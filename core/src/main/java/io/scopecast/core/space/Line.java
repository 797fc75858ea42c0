package io.scopecast.core.space;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.Internal;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/**
 * One or more paths on the Earth, such as a route or a road. An edge is straight in longitude and
 * latitude, as in RFC 7946, and goes the short way round, so it may cross the antimeridian.
 */
public record Line(List<List<Position>> paths) implements Shape {
  public Line {
    paths = paths.stream().map(List::copyOf).collect(toUnmodifiableList());
    if (paths.isEmpty() || paths.stream().anyMatch(path -> path.size() < 2)) {
      throw new IllegalArgumentException("a line needs at least two positions");
    }
  }

  /** A line of one path. */
  public static Line of(List<Position> path) {
    return new Line(List.of(path));
  }

  /** The paths, cut where they cross the antimeridian. */
  @Internal
  public List<List<Position>> pieces() {
    List<List<Position>> pieces = new ArrayList<>();
    for (List<Position> path : paths) {
      List<Position> piece = new ArrayList<>();
      Position last = path.get(0);
      for (Position next : path) {
        if (Math.abs(next.lon() - last.lon()) > 180) {
          double seam = Math.copySign(180, last.lon());
          double before = Math.abs(seam - last.lon());
          double share = before == 0 ? 0 : before / (before + Math.abs(seam + next.lon()));
          double lat = last.lat() + share * (next.lat() - last.lat());
          piece.add(new Position(seam, lat));
          pieces.add(piece);
          piece = new ArrayList<>(List.of(new Position(-seam, lat)));
        }
        piece.add(next);
        last = next;
      }
      pieces.add(piece);
    }
    return pieces;
  }

  @Override
  public List<Box> boxes() {
    return pieces().stream()
        .map(
            piece -> {
              Envelope envelope = new Envelope();
              piece.forEach(position -> envelope.expandToInclude(position.lon(), position.lat()));
              return Box.of(envelope);
            })
        .collect(toUnmodifiableList());
  }

  @Override
  @Internal
  public <R> R accept(Visitor<R> visitor) {
    return visitor.line(this);
  }
}
