package io.scopecast.core.feature;

import io.scopecast.core.Internal;
import io.scopecast.core.internal.json.JsonText;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A feature's properties, immutable and in order. Features with the same names share them, and
 * short texts that recur are shared too, so that a layer does not pay for a hash map per feature.
 *
 * <p>It also knows which texts were sent as lists or objects. A {@link Value.Text} cannot, since a
 * second component would break the record patterns of applications. {@code equals} ignores this
 * knowledge, as a map's must.
 */
@Internal
public final class PropertyMap extends AbstractMap<String, Value> {
  private static final int MAX_SHARED_CHARS = 24;
  private static final int NUMBER_CHARS = 4;

  // Each slot holds whatever hashed to it last. Threads may race: they see only whole, immutable
  // values, and a lost one costs nothing but the sharing.
  private static final Object[] RECENT_NAMES = new Object[256];
  private static final Object[] RECENT_VALUES = new Object[2_048];

  /** Most texts never recur. Their hashes show that without fetching or keeping any text. */
  private static final int[] RECENT_HASHES = new int[RECENT_VALUES.length];

  private static volatile List<String> lastNames = List.of();

  private static final BitSet NO_JSON = new BitSet(0);
  private static final PropertyMap EMPTY = new PropertyMap(List.of(), new Value[0], NO_JSON);

  private final List<String> names;
  private final Value[] values;

  /** The places of the lists and objects. It is never modified. */
  private final BitSet json;

  private PropertyMap(List<String> names, Value[] values, BitSet json) {
    this.names = names;
    this.values = values;
    this.json = json;
  }

  /** The map of names and values at the same places. It throws if a name appears twice. */
  public static PropertyMap of(List<String> names, List<Value> values) {
    return unchecked(names, values, NO_JSON);
  }

  /**
   * As {@link #of(List, List)}, with lists or objects at some places.
   *
   * @throws IllegalArgumentException if a value at such a place is not the JSON text of one
   */
  public static PropertyMap of(List<String> names, List<Value> values, BitSet json) {
    for (int i = json.nextSetBit(0); i >= 0; i = json.nextSetBit(i + 1)) {
      JsonText.check(names.get(i), values.get(i).toString());
    }
    return unchecked(names, values, json);
  }

  public static PropertyMap of(Feature feature) {
    return copyOf(feature.properties());
  }

  private static PropertyMap unchecked(List<String> names, List<Value> values, BitSet json) {
    if (names.isEmpty()) {
      return EMPTY;
    }
    Value[] kept = new Value[names.size()];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = shared(values.get(i));
    }
    return new PropertyMap(shared(names), kept, json.isEmpty() ? NO_JSON : (BitSet) json.clone());
  }

  static PropertyMap copyOf(Map<String, Value> map) {
    return map instanceof PropertyMap same
        ? same
        : of(List.copyOf(map.keySet()), List.copyOf(map.values()));
  }

  /** Features with the same names mostly give the very same list. */
  public static List<String> namesOf(Feature feature) {
    return of(feature).names;
  }

  boolean isJson(String name) {
    int index = json.isEmpty() ? -1 : names.indexOf(name);
    return index >= 0 && json.get(index);
  }

  /** The characters in its names and values. A number or a flag counts as a few. */
  public int textLength() {
    int length = 0;
    for (int i = 0; i < values.length; i++) {
      length +=
          names.get(i).length()
              + (values[i] instanceof Value.Text text ? text.value().length() : NUMBER_CHARS);
    }
    return length;
  }

  /** Those of the wanted properties that it has, in the order in which they are wanted. */
  public PropertyMap select(Collection<String> wanted) {
    if (wanted.isEmpty()) {
      return EMPTY;
    }
    List<String> keptNames = new ArrayList<>();
    List<Value> keptValues = new ArrayList<>();
    BitSet keptJson = new BitSet(0);
    for (String name : wanted) {
      int index = names.indexOf(name);
      if (index >= 0) {
        keptJson.set(keptNames.size(), json.get(index));
        keptNames.add(name);
        keptValues.add(values[index]);
      }
    }
    return unchecked(keptNames, keptValues, keptJson);
  }

  /** These properties, with the others added or put in their place. */
  public PropertyMap withAll(PropertyMap others) {
    List<String> allNames = new ArrayList<>(names);
    List<Value> allValues = new ArrayList<>(List.of(values));
    BitSet allJson = new BitSet(0);
    allJson.or(json);
    for (int i = 0; i < others.size(); i++) {
      int index = names.indexOf(others.names.get(i));
      if (index < 0) {
        index = allNames.size();
        allNames.add(others.names.get(i));
        allValues.add(others.values[i]);
      } else {
        allValues.set(index, others.values[i]);
      }
      allJson.set(index, others.json.get(i));
    }
    return unchecked(allNames, allValues, allJson);
  }

  /** Whether the maps are equal, and also agree on which texts are lists or objects. */
  public boolean isSameAs(PropertyMap other) {
    return equals(other)
        && json.cardinality() == other.json.cardinality()
        && json.stream().allMatch(index -> other.isJson(names.get(index)));
  }

  /** As {@link #isSameAs}, for one property, which both may lack. */
  public boolean agreesOn(String name, PropertyMap other) {
    return Objects.equals(get(name), other.get(name)) && isJson(name) == other.isJson(name);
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
    int hash = text.value().hashCode();
    int slot = hash & (RECENT_VALUES.length - 1);
    if (RECENT_HASHES[slot] != hash) {
      RECENT_HASHES[slot] = hash;
      return text;
    }
    if (RECENT_VALUES[slot] instanceof Value.Text recent && recent.value().equals(text.value())) {
      return recent;
    }
    RECENT_VALUES[slot] = text;
    return text;
  }
}
