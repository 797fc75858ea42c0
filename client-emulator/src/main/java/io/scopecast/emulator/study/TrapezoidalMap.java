package io.scopecast.emulator.study;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * Finds which of some polygons holds a point, by the randomised trapezoidal map that Zheng, Lee and
 * Lee (2004), section 3.2, put over a Voronoi diagram. The polygons must not touch one another.
 * Points are ordered by x and then y, so vertical edges need no special case.
 */
public final class TrapezoidalMap {
  /** An edge from left to right, with the polygon above it, or -1. */
  private record Edge(Coordinate left, Coordinate right, int polygonAbove) {
    int side(Coordinate point) {
      return Orientation.index(left, right, point);
    }
  }

  /**
   * A node of the search graph: a trapezoid at first, and once an edge has split it, a test against
   * a point or that edge.
   */
  private static final class Node {
    @Nullable Edge bottom;
    @Nullable Edge top;
    Coordinate left;
    Coordinate right;

    @Nullable Coordinate point;
    @Nullable Edge edge;

    /** Left of the point, or below the edge. */
    @Nullable Node low;

    @Nullable Node high;

    Node(@Nullable Edge bottom, @Nullable Edge top, Coordinate left, Coordinate right) {
      this.bottom = bottom;
      this.top = top;
      this.left = left;
      this.right = right;
    }

    Node part(Coordinate from, Coordinate to) {
      return new Node(bottom, top, from, to);
    }

    void become(@Nullable Coordinate testPoint, @Nullable Edge testEdge, Node lower, Node higher) {
      point = testPoint;
      edge = testEdge;
      low = lower;
      high = higher;
    }
  }

  private final Node root =
      new Node(
          null,
          null,
          new Coordinate(Double.NEGATIVE_INFINITY, 0),
          new Coordinate(Double.POSITIVE_INFINITY, 0));

  public TrapezoidalMap(List<Polygon> polygons, RandomGenerator random) {
    List<Edge> edges = new ArrayList<>();
    for (int number = 0; number < polygons.size(); number++) {
      // A normalised ring has the inside to its right.
      for (LinearRing ring : Area.rings((Polygon) polygons.get(number).norm())) {
        for (int i = 1; i < ring.getNumPoints(); i++) {
          Coordinate from = ring.getCoordinateN(i - 1);
          Coordinate to = ring.getCoordinateN(i);
          edges.add(from.compareTo(to) < 0 ? new Edge(from, to, -1) : new Edge(to, from, number));
        }
      }
    }
    Collections.shuffle(edges, new Random(random.nextLong()));
    edges.forEach(this::insert);
  }

  /** The index of the polygon that holds the position, or -1. */
  public int locate(Position position) {
    Coordinate point = new Coordinate(position.x(), position.y());
    Edge below = find(point, edge -> edge.side(point) > 0).bottom;
    return below == null ? -1 : below.polygonAbove();
  }

  /** The trapezoid just right of {@code at}, on the side of each edge that {@code isAbove} says. */
  private Node find(Coordinate at, Predicate<Edge> isAbove) {
    Node node = root;
    while (node.low != null) {
      boolean high =
          node.edge != null
              ? isAbove.test(node.edge)
              : at.compareTo(requireNonNull(node.point)) >= 0;
      node = high ? requireNonNull(node.high) : node.low;
    }
    return node;
  }

  /** Each trapezoid along the edge is found by a search, which spares the links between them. */
  private void insert(Edge edge) {
    List<Node> crossed = new ArrayList<>();
    for (Coordinate at = edge.left();
        at.compareTo(edge.right()) < 0;
        at = crossed.get(crossed.size() - 1).right) {
      crossed.add(find(at, other -> liesAbove(edge, other)));
    }
    Node below = null;
    Node above = null;
    for (Node old : crossed) {
      boolean first = old.left.compareTo(edge.left()) <= 0;
      Coordinate from = first ? edge.left() : old.left;
      Coordinate to = old.right.compareTo(edge.right()) < 0 ? old.right : edge.right();
      // The wall at a corner now ends at the edge, so the trapezoids on its other side merge.
      if (below == null || edge.side(from) < 0) {
        below = new Node(old.bottom, edge, from, to);
      }
      if (above == null || edge.side(from) > 0) {
        above = new Node(edge, old.top, from, to);
      }
      below.right = to;
      above.right = to;
      Node middle = old;
      if (old.left.compareTo(from) < 0) {
        middle = old.part(from, old.right);
        old.become(from, null, old.part(old.left, from), middle);
      }
      if (to.compareTo(old.right) < 0) {
        Node inner = old.part(from, to);
        middle.become(to, null, inner, old.part(to, old.right));
        middle = inner;
      }
      middle.become(null, edge, below, above);
    }
  }

  /** For two edges that do not cross, and that overlap along x. */
  private static boolean liesAbove(Edge edge, Edge other) {
    if (edge.left().compareTo(other.left()) < 0) {
      return edge.side(other.left()) < 0;
    }
    int side = other.side(edge.left());
    return (side != 0 ? side : other.side(edge.right())) > 0;
  }
}
