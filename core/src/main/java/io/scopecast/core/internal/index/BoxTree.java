package io.scopecast.core.internal.index;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.internal.index.Node.Branch;
import io.scopecast.core.internal.index.Node.Leaf;
import io.scopecast.core.space.Vector;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable spatial index. An edit returns a new tree that shares all but one path with the old
 * one, so readers need no lock and each sees one consistent state. JTS has no such index: its trees
 * are either fixed once built or changed in place.
 */
public final class BoxTree<T extends BoxTree.Item> {
  // A k-d tree on the items' centres whose nodes carry the bounds of what is below them. It stays
  // balanced as a scapegoat tree does: a subtree that an edit leaves lopsided is built again.

  private static final int LEAF_SIZE = 20;
  private static final double MAX_SHARE_OF_ONE_SIDE = 0.8;

  /** Something with a place. */
  public interface Item {
    Bounds bounds();
  }

  /** A search that visits items roughly nearest first, and narrows as it goes. */
  public interface Search<T> {
    /** The squared distance beyond which items are no longer of interest. */
    double squaredLimit();

    /** Whether a part of the tree that is within the limit is worth a visit. */
    default boolean enters(Part part) {
      return true;
    }

    void visit(T item, double squaredDistance);
  }

  /** Some items that lie together. */
  public interface Part {
    /** The squared distance to the box around them. */
    double squaredDistance(Vector from);
  }

  private final @Nullable Node<T> root;

  private BoxTree(@Nullable Node<T> root) {
    this.root = root;
  }

  public static <T extends Item> BoxTree<T> of(Collection<T> items) {
    return new BoxTree<>(items.isEmpty() ? null : build(new ArrayList<>(items)));
  }

  public int size() {
    return root == null ? 0 : root.size;
  }

  public List<T> items() {
    return root == null ? List.of() : itemsOf(root);
  }

  /** A tree without {@code removed}, which are matched by identity, and with {@code added}. */
  public BoxTree<T> edited(Collection<T> removed, Collection<T> added) {
    if (removed.size() + added.size() > size() / 8 + LEAF_SIZE) {
      Set<T> gone = Collections.newSetFromMap(new IdentityHashMap<>());
      gone.addAll(removed);
      return of(
          Stream.concat(items().stream().filter(item -> !gone.contains(item)), added.stream())
              .collect(toUnmodifiableList()));
    }
    Node<T> node = root;
    for (T item : removed) {
      node = node == null ? null : remove(node, item);
    }
    for (T item : added) {
      node = node == null ? build(List.of(item)) : insert(node, item);
    }
    return new BoxTree<>(node);
  }

  /** The first item that meets {@code bounds} and passes {@code test}, or null. */
  public @Nullable T find(Bounds bounds, Predicate<T> test) {
    return root == null ? null : findIn(root, bounds, false, test);
  }

  /**
   * Some item that holds the point and passes {@code test}, or null. Those centred nearby are tried
   * first.
   */
  public @Nullable T findAt(Vector point, Predicate<T> test) {
    return root == null ? null : findIn(root, Bounds.at(point), true, test);
  }

  /** Every item that meets {@code bounds}. */
  public List<T> overlapping(Bounds bounds) {
    List<T> found = new ArrayList<>();
    find(bounds, item -> !found.add(item));
    return found;
  }

  public void search(Vector from, Search<T> search) {
    if (root != null) {
      searchIn(root, from, search);
    }
  }

  /**
   * Visits items roughly nearest first by any measure.
   *
   * @param leastDistance no more than the distance of anything in the bounds
   * @param limit the distance beyond which items are no longer of interest
   */
  public void search(
      ToDoubleFunction<Bounds> leastDistance, DoubleSupplier limit, Consumer<T> visitor) {
    if (root != null) {
      searchIn(root, leastDistance, limit, visitor);
    }
  }

  private void searchIn(
      Node<T> node,
      ToDoubleFunction<Bounds> leastDistance,
      DoubleSupplier limit,
      Consumer<T> visitor) {
    if (node instanceof Branch<T> branch) {
      double toLow = leastDistance.applyAsDouble(branch.low.bounds());
      double toHigh = leastDistance.applyAsDouble(branch.high.bounds());
      if (Math.min(toLow, toHigh) <= limit.getAsDouble()) {
        searchIn(toLow <= toHigh ? branch.low : branch.high, leastDistance, limit, visitor);
      }
      if (Math.max(toLow, toHigh) <= limit.getAsDouble()) {
        searchIn(toLow <= toHigh ? branch.high : branch.low, leastDistance, limit, visitor);
      }
      return;
    }
    List<T> items = ((Leaf<T>) node).items;
    ClosestFirst.visit(
        items.size(),
        i -> leastDistance.applyAsDouble(items.get(i).bounds()),
        limit,
        i -> visitor.accept(items.get(i)));
  }

  private @Nullable T findIn(Node<T> node, Bounds bounds, boolean nearFirst, Predicate<T> test) {
    if (!node.meets(bounds)) {
      return null;
    }
    if (node instanceof Branch<T> branch) {
      boolean highFirst = nearFirst && bounds.center(branch.axis) >= branch.split;
      T found = findIn(highFirst ? branch.high : branch.low, bounds, nearFirst, test);
      return found != null
          ? found
          : findIn(highFirst ? branch.low : branch.high, bounds, nearFirst, test);
    }
    Leaf<T> leaf = (Leaf<T>) node;
    for (int i = 0; i < leaf.size; i++) {
      if (leaf.itemMeets(i, bounds) && test.test(leaf.items.get(i))) {
        return leaf.items.get(i);
      }
    }
    return null;
  }

  private void searchIn(Node<T> node, Vector from, Search<T> search) {
    if (node.squaredDistance(from) > search.squaredLimit() || !search.enters(node)) {
      return;
    }
    if (node instanceof Branch<T> branch) {
      double along = branch.axis == 0 ? from.x() : branch.axis == 1 ? from.y() : from.z();
      double pastLow = along - branch.lowEnd;
      double shortOfHigh = branch.highStart - along;
      boolean lowFirst = pastLow <= shortOfHigh;
      searchIn(lowFirst ? branch.low : branch.high, from, search);
      double gap = lowFirst ? shortOfHigh : pastLow;
      if (gap <= 0 || gap * gap <= search.squaredLimit()) {
        searchIn(lowFirst ? branch.high : branch.low, from, search);
      }
    } else {
      ((Leaf<T>) node).search(from, search);
    }
  }

  private Node<T> insert(Node<T> node, T item) {
    if (node instanceof Branch<T> branch) {
      return item.bounds().center(branch.axis) < branch.split
          ? balanced(branch, insert(branch.low, item), branch.high)
          : balanced(branch, branch.low, insert(branch.high, item));
    }
    List<T> items = itemsOf(node);
    items.add(item);
    return build(items);
  }

  /** The same node if the item is not below it, and null if nothing is left. */
  @SuppressWarnings("ReferenceEquality")
  private @Nullable Node<T> remove(Node<T> node, T item) {
    if (!node.meets(item.bounds())) {
      return node;
    }
    if (node instanceof Branch<T> branch) {
      Node<T> low = remove(branch.low, item);
      Node<T> high = low == branch.low ? remove(branch.high, item) : branch.high;
      if (low == null || high == null) {
        return low == null ? high : low;
      }
      return low == branch.low && high == branch.high ? node : balanced(branch, low, high);
    }
    List<T> items = itemsOf(node);
    if (!items.removeIf(other -> other == item)) {
      return node;
    }
    return items.isEmpty() ? null : build(items);
  }

  private Node<T> balanced(Branch<T> old, Node<T> low, Node<T> high) {
    Branch<T> branch = new Branch<>(old.axis, old.split, low, high);
    boolean lopsided = Math.max(low.size, high.size) > MAX_SHARE_OF_ONE_SIDE * branch.size;
    return lopsided ? build(itemsOf(branch)) : branch;
  }

  private static <T extends Item> List<T> itemsOf(Node<T> node) {
    List<T> items = new ArrayList<>(node.size + 1);
    collect(node, items);
    return items;
  }

  private static <T extends Item> void collect(Node<T> node, List<T> into) {
    if (node instanceof Branch<T> branch) {
      collect(branch.low, into);
      collect(branch.high, into);
    } else {
      into.addAll(((Leaf<T>) node).items);
    }
  }

  private static <T extends Item> Node<T> build(List<T> items) {
    return items.size() <= LEAF_SIZE
        ? new Leaf<>(items)
        : build(items, new MedianSplitter(items), 0, items.size());
  }

  private static <T extends Item> Node<T> build(
      List<T> items, MedianSplitter splitter, int from, int to) {
    if (to - from <= LEAF_SIZE) {
      List<T> leaf = new ArrayList<>(to - from);
      for (int i = from; i < to; i++) {
        leaf.add(items.get(splitter.indexAt(i)));
      }
      return new Leaf<>(leaf);
    }
    int middle = (from + to) >>> 1;
    int axis = splitter.widestAxis(from, to);
    double split = splitter.partition(axis, from, middle, to);
    return new Branch<>(
        axis, split, build(items, splitter, from, middle), build(items, splitter, middle, to));
  }
}
