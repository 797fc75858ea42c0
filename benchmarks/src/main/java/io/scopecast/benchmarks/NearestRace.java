package io.scopecast.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The nearest point with its scope, beside PostGIS's KNN search and Redis's GEOSEARCH. */
final class NearestRace {
  /** Redis keeps a place to within some 0.6 m, so it cannot tell closer ties apart. */
  private static final double TIE_METERS = 1.2;

  /** The peers send an id and no properties, so Scopecast is asked for none either. */
  private static final Query NEAREST = Query.nearest("points").select();

  private NearestRace() {}

  static ObjectNode run(Options options) throws Exception {
    List<Feature> points = options.features(LayerKind.POINTS);
    Edit.Import all = new Edit.Import(NEAREST.layer(), LayerKind.POINTS, points);
    try (Scratch scratch = new Scratch();
        Load load = new Load(points, options)) {
      PostGis postGis = new PostGis(scratch);
      postGis.copyPoints(PointsFile.write(scratch.folder.resolve("points.csv"), points), true);
      postGis.prepareForQueries();
      SortedMap<String, Contender> peers =
          new TreeMap<>(
              Map.of(
                  "postgis_knn",
                  postGis.nearest(),
                  "postgis_in_a_box",
                  postGis.nearestInBox(),
                  "redis",
                  new Redis(scratch, points)));
      ObjectNode figures;
      try (Servers servers = Servers.standalone(scratch)) {
        servers.admin.apply(all);
        figures = Race.run(load, servers, NEAREST, peers, Race.equallyFar(points, TIE_METERS));
        Race.addHarderCases(figures, load, servers, NEAREST, all);
      }
      Options.note("Running the services apart…");
      try (Servers servers = Servers.apart(scratch)) {
        servers.admin.apply(all);
        Race.warmUp(load, servers.asking(NEAREST));
        figures
            .putObject("two_processes")
            .put(
                "pipelined_per_second",
                Options.rounded(load.race(List.of(servers.asking(NEAREST)), Load.PIPELINE).get(0)))
            .put(
                "p99_micros",
                Options.rounded(
                    load.p99Micros(
                        servers.asking(NEAREST), figures.path("p99_at_per_second").asDouble())));
      }
      return figures;
    }
  }
}
