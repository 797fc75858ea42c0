package io.scopecast.formats.reading;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import java.util.AbstractList;
import java.util.Iterator;
import java.util.function.Function;

/** A list over items that may be on disk. It is cheap only to go through in order. */
public final class OneWayList<S, T> extends AbstractList<T> {
  private final Iterable<S> items;
  private final int size;
  private final Function<S, T> convert;

  public OneWayList(Iterable<S> items, int size, Function<S, T> convert) {
    this.items = items;
    this.size = size;
    this.convert = convert;
  }

  @Override
  public Iterator<T> iterator() {
    return Iterators.transform(items.iterator(), convert::apply);
  }

  @Override
  public T get(int index) {
    return requireNonNull(Iterators.get(iterator(), index));
  }

  @Override
  public int size() {
    return size;
  }
}
