package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A filter that tests one property. A feature that lacks the property never matches. */
@Internal
public abstract sealed class Criterion implements Filter
    permits Comparison, Membership, Containment, Presence {
  private final String property;
  private final PropertyPath path;
  private final String symbol;
  private final List<String> literals;
  private final int hash;

  Criterion(String property, String symbol, List<String> literals) {
    this.property = property;
    this.path = new PropertyPath(property);
    this.symbol = symbol;
    this.literals = List.copyOf(literals);
    this.hash = Objects.hash(property, symbol, literals);
  }

  /** The name or the path, as the filter gives it. */
  public final String property() {
    return property;
  }

  /** Every property of a feature on which the outcome may depend. */
  public final List<String> propertiesRead() {
    return path.roots();
  }

  /** The operator, such as {@code <=} or {@code not in}. */
  public final String symbol() {
    return symbol;
  }

  public final List<String> literals() {
    return literals;
  }

  /** Whether it orders numbers, so that text matches only if it spells one. */
  public boolean needsNumber() {
    return false;
  }

  abstract boolean accepts(Value value);

  /** True only if the other, which tests the same property, accepts each value that this does. */
  boolean isNarrowerThan(Criterion other) {
    return false;
  }

  /** True only if this accepts each value that equals the literal. */
  boolean acceptsAllEqualTo(Literal literal) {
    return false;
  }

  final boolean isAtLeastAsStrictAs(Criterion other) {
    return property().equals(other.property())
        && (other instanceof Presence || equals(other) || isNarrowerThan(other));
  }

  @Override
  public final boolean matches(Feature feature) {
    Value own = feature.properties().get(property);
    Value value = own != null ? own : path.nestedIn(feature);
    return value != null && accepts(value);
  }

  @Override
  public final Stream<Criterion> criteria() {
    return Stream.of(this);
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Criterion criterion
        && property().equals(criterion.property())
        && symbol.equals(criterion.symbol)
        && literals.equals(criterion.literals);
  }

  @Override
  public final int hashCode() {
    return hash;
  }

  @Override
  public final String toString() {
    return FilterPrinter.print(this);
  }
}
