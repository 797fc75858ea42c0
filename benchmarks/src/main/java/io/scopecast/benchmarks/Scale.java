package io.scopecast.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** What ten times the points cost, in a heap of 1.5 GB. */
final class Scale {
  private static final int FACTOR = 10;
  private static final int IMPORTS = 3;
  private static final int EDITS = 2_000;
  private static final Query NEAREST = Query.nearest("points").select();

  private Scale() {}

  static ObjectNode run(Options options) throws Exception {
    List<Feature> points = options.features(LayerKind.POINTS);
    try (Scratch scratch = new Scratch();
        Servers servers = Servers.standalone(scratch)) {
      Options.note("Warming up…");
      measure(scratch, servers, points, options);
      ObjectNode small = measure(scratch, servers, points, options);
      Options.note("Ten times the points…");
      ObjectNode large = measure(scratch, servers, multiplied(points), options);
      ObjectNode figures = Options.figures();
      small
          .fieldNames()
          .forEachRemaining(
              name ->
                  figures
                      .putObject(name)
                      .put(
                          "ratio",
                          Options.rounded(large.get(name).asDouble() / small.get(name).asDouble()))
                      .put("small", Options.rounded(small.get(name).asDouble()))
                      .put("large", Options.rounded(large.get(name).asDouble())));
      return figures;
    }
  }

  /** Each point, and nine like it nearby. */
  private static List<Feature> multiplied(List<Feature> points) {
    Random random = new Random(1);
    List<Feature> all = new ArrayList<>(points);
    for (int copy = 1; copy < FACTOR; copy++) {
      for (Feature point : points) {
        all.add(
            new Feature(
                point.id() + "-" + copy, Load.somewhereAt(point, random), point.properties()));
      }
    }
    return all;
  }

  private static ObjectNode measure(
      Scratch scratch, Servers servers, List<Feature> points, Options options) throws Exception {
    Path file = PointsFile.write(scratch.folder.resolve("points.csv"), points).path();
    List<Double> imports = new ArrayList<>();
    for (int i = 0; i < IMPORTS; i++) {
      if (i > 0) {
        servers.admin.apply(new Edit.DropLayer(NEAREST.layer()));
      }
      imports.add(servers.importSeconds(file, NEAREST.layer()));
    }
    ObjectNode figures = Options.figures().put("import_seconds", Options.median(imports));
    try (Load load = new Load(points, options)) {
      Contender asking = servers.asking(NEAREST);
      figures
          .put("first_pass_micros_per_query", 1e6 / load.onePass(asking))
          .put("micros_per_query", 1e6 / load.race(List.of(asking), Load.PIPELINE).get(0));
    }
    figures
        .put("edit_micros", editMicros(servers, points))
        .put("live_heap_megabytes", (double) servers.liveHeapBytes(scratch) / 1e6);
    servers.admin.apply(new Edit.DropLayer(NEAREST.layer()));
    return figures;
  }

  /** The mean time to move one point, durably. */
  private static double editMicros(Servers servers, List<Feature> points) {
    Random random = new Random(2);
    long start = System.nanoTime();
    for (int i = 0; i < EDITS; i++) {
      Feature point = points.get(random.nextInt(points.size()));
      servers.admin.apply(
          Edit.put(NEAREST.layer(), point.withShape(Load.somewhereAt(point, random))));
    }
    return (double) (System.nanoTime() - start) / 1e3 / EDITS;
  }
}
