package io.scopecast.core.feature;

import io.scopecast.core.Internal;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A feature's properties, immutable and in order. Features with the same names share them, and
 * short texts that recur are shared too, so that a layer does not pay for a hash map per feature.
 */
@Internal
public final class PropertyMap extends AbstractMap<String, Value> {
  private static final int MAX_SHARED_CHARS = 24;

  // Each slot holds whatever hashed to it last. Threads may race: they see only whole, immutable
  // values, and a lost one costs nothing but the sharing.
  private static final Object[] RECENT_NAMES = new Object[256];
  private static final Object[] RECENT_VALUES = new Object[2_048];
  private static volatile List<String> lastNames = List.of();

  private static final PropertyMap EMPTY = new PropertyMap(List.of(), new Value[0]);

  private final List<String> names;
  private final Value[] values;

  private PropertyMap(List<String> names, Value[] values) {
    this.names = names;
    this.values = values;
  }

  /** The map of names and values at the same places. It throws if a name appears twice. */
  public static PropertyMap of(List<String> names, List<Value> values) {
    if (names.isEmpty()) {
      return EMPTY;
    }
    Value[] kept = new Value[names.size()];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = shared(values.get(i));
    }
    return new PropertyMap(shared(names), kept);
  }

  static PropertyMap copyOf(Map<String, Value> map) {
    return map instanceof PropertyMap same
        ? same
        : of(List.copyOf(map.keySet()), List.copyOf(map.values()));
  }

  /** Features with the same names mostly give the very same list. */
  public static List<String> namesOf(Feature feature) {
    return copyOf(feature.properties()).names;
  }

  @Override
  public int size() {
    return values.length;
  }

  @Override
  public boolean containsKey(@Nullable Object name) {
    return get(name) != null;
  }

  @Override
  public @Nullable Value get(@Nullable Object name) {
    int index = name == null ? -1 : names.indexOf(name);
    return index < 0 ? null : values[index];
  }

  @Override
  public void forEach(java.util.function.BiConsumer<? super String, ? super Value> visitor) {
    for (int i = 0; i < values.length; i++) {
      visitor.accept(names.get(i), values[i]);
    }
  }

  @Override
  public Set<Entry<String, Value>> entrySet() {
    List<Entry<String, Value>> entries = new ArrayList<>(values.length);
    forEach((name, value) -> entries.add(Map.entry(name, value)));
    return new AbstractSet<>() {
      @Override
      public Iterator<Entry<String, Value>> iterator() {
        return Collections.unmodifiableList(entries).iterator();
      }

      @Override
      public int size() {
        return entries.size();
      }
    };
  }

  private static List<String> shared(List<String> names) {
    List<String> last = lastNames;
    if (names.equals(last)) {
      return last;
    }
    List<String> found = lookUp(names);
    lastNames = found;
    return found;
  }

  @SuppressWarnings("unchecked") // Only such lists are put there.
  private static List<String> lookUp(List<String> names) {
    int slot = names.hashCode() & (RECENT_NAMES.length - 1);
    Object recent = RECENT_NAMES[slot];
    if (names.equals(recent)) {
      return (List<String>) recent;
    }
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new IllegalArgumentException("the property '" + name + "' appears more than once");
      }
    }
    List<String> copy = List.copyOf(names);
    RECENT_NAMES[slot] = copy;
    return copy;
  }

  private static Value shared(Value value) {
    if (!(value instanceof Value.Text text) || text.value().length() > MAX_SHARED_CHARS) {
      return value;
    }
    int slot = text.value().hashCode() & (RECENT_VALUES.length - 1);
    if (RECENT_VALUES[slot] instanceof Value.Text recent && recent.value().equals(text.value())) {
      return recent;
    }
    RECENT_VALUES[slot] = text;
    return text;
  }
}
