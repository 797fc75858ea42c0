package io.scopecast.emulator.study;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The papers' data items, asked for with Zipf's skew. Items with one scope distribution are the
 * properties of one layer, so that each has a value at every site.
 */
final class Items {
  static final String LAYER = "sites";

  private final List<Query> queries = new ArrayList<>();
  private final double[] cumulative;

  /** With {@code ownLayers}, item i is asked of layer {@code sites<i>}. */
  Items(int count, double theta, boolean ownLayers) {
    cumulative = new double[count];
    for (int i = 0; i < count; i++) {
      queries.add(ownLayers ? Query.nearest(LAYER + i) : Query.nearest(LAYER).select("item" + i));
      cumulative[i] = (i == 0 ? 0 : cumulative[i - 1]) + StrictMath.pow(i + 1, -theta);
    }
  }

  /** The sites as features that have a value for each of so many items. */
  static List<Feature> features(List<Position> sites, int items) {
    List<Feature> features = new ArrayList<>();
    for (Position site : sites) {
      Map<String, Value> values = new LinkedHashMap<>();
      IntStream.range(0, items)
          .forEach(item -> values.put("item" + item, Value.of(features.size())));
      features.add(new Feature("" + features.size(), site, values));
    }
    return features;
  }

  Query pick(RandomGenerator random) {
    int found =
        Arrays.binarySearch(cumulative, random.nextDouble(cumulative[cumulative.length - 1]));
    return queries.get(found >= 0 ? found : -found - 1);
  }
}
