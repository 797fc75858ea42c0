package io.scopecast.engine.cell;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import java.util.List;

/**
 * A 64-bit hash of all that a client keeps of an answer, by which it names the answer in a check.
 * Only servers work it out, and one that differs costs no more than sending the answer again.
 */
public final class Digest {
  private long hash;

  private Digest() {}

  /** Never zero. */
  public static long of(int layerId, ScopedAnswer answer) {
    Digest digest = new Digest();
    digest.add(layerId);
    digest.add(answer.features().size());
    answer.features().forEach(digest::add);
    answer.borders().forEach(digest::add);
    digest.add(answer.scope());
    CellScope cells = answer.cells();
    if (cells instanceof CellScope.Bits bits) {
      digest.add(bits.grid());
      bits.cells().runLengths().forEach(digest::add);
    } else if (cells != null) {
      digest.add(cells.toString());
    }
    return digest.hash == 0 ? 1 : digest.hash;
  }

  private void add(Feature feature) {
    add(feature.id());
    Shape shape = feature.shape();
    // A zone comes with a border in place of its shape, and a value with its cell scope.
    if (shape instanceof Position point) {
      add(point);
    } else if (shape != null) {
      add(shape.toString());
    }
    add(feature.properties().size());
    feature
        .properties()
        .forEach(
            (name, value) -> {
              add(name);
              // The number 1 and the text "1" print alike.
              add(feature.isJson(name) ? 2 : value instanceof Value.Text ? 1 : 0);
              add(value.toString());
            });
  }

  private void add(Border border) {
    add(
        border.isAnchorInside()
            + " "
            + border.anchor()
            + " "
            + border.radius()
            + " "
            + border.depth());
    for (List<Position> path : border.paths()) {
      add(path.size());
      path.forEach(this::add);
    }
  }

  private void add(Position point) {
    add(Double.doubleToLongBits(point.x()));
    add(Double.doubleToLongBits(point.y()));
  }

  private void add(Scope scope) {
    if (scope instanceof PolygonScope polygon) {
      add(polygon.fingerprint());
    } else {
      add(scope.toString());
    }
  }

  private void add(String text) {
    add(text.length());
    for (int i = 0; i < text.length(); i++) {
      add(text.charAt(i));
    }
  }

  /** The mixing step of Steele, Lea and Flood, "Fast Splittable Pseudorandom Number Generators". */
  private void add(long word) {
    long mixed = hash + word + 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    hash = mixed ^ (mixed >>> 31);
  }
}
