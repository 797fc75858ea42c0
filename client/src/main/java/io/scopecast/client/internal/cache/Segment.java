package io.scopecast.client.internal.cache;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.client.internal.Dependency;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Range;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;

/**
 * A semantic segment, after Ren and Dunham, "Using Semantic Caching to Manage Location Dependent
 * Data in Mobile Computing", section 4.1: all the features in a box that match a filter.
 */
public final class Segment extends CacheEntry {
  /** The key under which all of a layer's segments are shelved. */
  record OfLayer(String layer) {}

  /**
   * What a segment holds.
   *
   * @param excluding what matches one of these is left out; only a segment in transit has any
   * @param projection the properties that its features have
   */
  public record Description(
      String layer, Box box, Filter filter, List<Filter> excluding, Projection projection) {
    Description in(Box other) {
      return new Description(layer, other, filter, excluding, projection);
    }
  }

  public final Description description;

  /** The paper's bound location: where the client was when it asked. */
  public final Position askedAt;

  private final List<Feature> features;

  public Segment(int layerId, Description description, Position askedAt, List<Feature> features) {
    super(layerId);
    this.description = description;
    this.askedAt = askedAt;
    this.features = features;
  }

  public Box box() {
    return description.box();
  }

  /** The part of this segment within a smaller box. */
  public Segment in(Box part) {
    return new Segment(
        layerId,
        description.in(part),
        askedAt,
        features.stream().filter(f -> part.contains(f.position())).collect(toUnmodifiableList()));
  }

  @Override
  public Bounds bounds() {
    return Bounds.of(box());
  }

  @Override
  boolean mayBeAlteredBy(Space space, Box changed) {
    return box().intersects(changed);
  }

  /** Which features an exclusion leaves out can change with any property. */
  @Override
  public Dependency dependency() {
    return new Dependency(
        description.excluding().isEmpty()
            ? new View(layerId, description.filter(), description.projection())
            : View.plain(layerId),
        box());
  }

  /** Ranges of every size count as one query, since they share their segments. */
  @Override
  Query query() {
    return new Query.Within(
        description.layer(), new Range.Circle(0), description.filter(), Projection.ALL);
  }

  @Override
  Object indexKey() {
    return new OfLayer(description.layer());
  }

  @Override
  public List<Feature> features() {
    return features;
  }

  @Override
  public double area(Space space) {
    return space.geometry().area(Frame.FLAT, box().envelope());
  }

  @Override
  Position center(Space space) {
    return box().center();
  }

  @Override
  Position referencePoint(Space space, Position from) {
    return askedAt;
  }

  @Override
  double distanceToScope(Space space, Position from) {
    return space.distance(from, box());
  }
}
