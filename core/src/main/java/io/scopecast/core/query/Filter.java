package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.feature.Feature;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * A condition on a feature's properties, such as {@code beds>100 and (status=OPEN or trauma="LEVEL
 * I")}. It prints as text that parses back to the same filter.
 */
public sealed interface Filter permits Filter.And, Filter.Or, Filter.Not, Criterion {
  /**
   * Reads comparisons ({@code = != < <= > >=}) and the tests {@code kind in (bar, inn)}, {@code
   * kind not in (bar, inn)}, {@code tags contains wifi} and {@code fee exists}. They are combined
   * by {@code not}, {@code and} and {@code or}, which bind in that order. A name may be a path into
   * an object, such as {@code address.zip}. Blank text matches everything.
   *
   * @throws IllegalArgumentException naming the place of the mistake
   */
  static Filter parse(String text) {
    return new FilterParser(text, null).parse();
  }

  /** As {@link #parse(String)}, and also refuses a property that is not among those known. */
  static Filter parse(String text, Collection<String> knownProperties) {
    return new FilterParser(text, knownProperties).parse();
  }

  /** Matches every feature. */
  static Filter any() {
    return And.NO_CONDITIONS;
  }

  boolean matches(Feature feature);

  @Internal
  Stream<Criterion> criteria();

  /** True only if whatever matches this also matches the other. It may miss such a case. */
  @Internal
  default boolean implies(Filter other) {
    if (this instanceof Or or) {
      return or.alternatives().stream().allMatch(alternative -> alternative.implies(other));
    }
    if (other instanceof And and) {
      return and.conditions().stream().allMatch(this::implies);
    }
    return (other instanceof Or or && or.alternatives().stream().anyMatch(this::implies))
        || (this instanceof And and
            && and.conditions().stream().anyMatch(condition -> condition.implies(other)))
        || (this instanceof Not not
            && other instanceof Not otherNot
            && otherNot.negated().implies(not.negated()))
        || (this instanceof Criterion a
            && other instanceof Criterion b
            && a.isAtLeastAsStrictAs(b));
  }

  /** Matches if all conditions do. */
  record And(List<Filter> conditions) implements Filter {
    private static final And NO_CONDITIONS = new And(List.of());

    public And {
      conditions = List.copyOf(conditions);
    }

    @Override
    public boolean matches(Feature feature) {
      for (Filter condition : conditions) {
        if (!condition.matches(feature)) {
          return false;
        }
      }
      return true;
    }

    @Override
    @Internal
    public Stream<Criterion> criteria() {
      return conditions.stream().flatMap(Filter::criteria);
    }

    @Override
    public String toString() {
      return FilterPrinter.print(this);
    }
  }

  /** Matches if any alternative does. */
  record Or(List<Filter> alternatives) implements Filter {
    public Or {
      alternatives = List.copyOf(alternatives);
      if (alternatives.isEmpty()) {
        throw new IllegalArgumentException("'or' needs an alternative");
      }
    }

    @Override
    public boolean matches(Feature feature) {
      // A stream for each feature of a layer would bring on collections that pause every query.
      for (Filter alternative : alternatives) {
        if (alternative.matches(feature)) {
          return true;
        }
      }
      return false;
    }

    @Override
    @Internal
    public Stream<Criterion> criteria() {
      return alternatives.stream().flatMap(Filter::criteria);
    }

    @Override
    public String toString() {
      return FilterPrinter.print(this);
    }
  }

  /** Matches if the negated filter does not. */
  @Internal
  record Not(Filter negated) implements Filter {
    @Override
    public boolean matches(Feature feature) {
      return !negated.matches(feature);
    }

    @Override
    public Stream<Criterion> criteria() {
      return negated.criteria();
    }

    @Override
    public String toString() {
      return FilterPrinter.print(this);
    }
  }
}
