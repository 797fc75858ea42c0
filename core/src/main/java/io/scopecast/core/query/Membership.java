package io.scopecast.core.query;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.feature.Value;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tests whether a property equals one of some literals, or none of them. */
final class Membership extends Criterion {
  private final boolean excludes;
  private final List<Literal> listed;
  private final Set<String> spellings;
  private final Set<Instant> instants = new HashSet<>();

  Membership(String property, boolean excludes, List<String> literals) {
    super(property, excludes ? "not in" : "in", literals);
    this.excludes = excludes;
    this.listed = literals.stream().map(Literal::new).collect(toUnmodifiableList());
    this.spellings = Set.copyOf(literals);
    for (Literal literal : listed) {
      if (literal.instant() != null) {
        instants.add(literal.instant());
      }
    }
  }

  @Override
  boolean accepts(Value value) {
    return isListed(value) != excludes;
  }

  @Override
  boolean isNarrowerThan(Criterion other) {
    if (!excludes) {
      return listed.stream().allMatch(other::acceptsAllEqualTo);
    }
    boolean alsoExcludes =
        other.symbol().equals(symbol())
            || other.symbol().equals(Comparison.Operator.DIFFERENT.symbol);
    return alsoExcludes && spellings.containsAll(other.literals());
  }

  @Override
  boolean acceptsAllEqualTo(Literal literal) {
    return !excludes && spellings.contains(literal.spelling());
  }

  private boolean isListed(Value value) {
    if (value instanceof Value.Text text) {
      return spellings.contains(text.value())
          || (!instants.isEmpty() && instants.contains(IsoTimes.instantOf(text.value())));
    }
    for (Literal literal : listed) {
      if (literal.isEqualTo(value)) {
        return true;
      }
    }
    return false;
  }
}
