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

/** The zones at a position with their scope, beside PostGIS's ST_Intersects. */
final class ZoneRace {
  private static final Query ZONES = Query.zones("zones").select();

  private ZoneRace() {}

  static ObjectNode run(Options options) throws Exception {
    try (Scratch scratch = new Scratch();
        Servers servers = Servers.standalone(scratch)) {
      servers.admin.apply(
          new Edit.Import(ZONES.layer(), LayerKind.ZONES, options.features(LayerKind.ZONES)));
      // PostGIS gets the zones as they were repaired.
      List<Feature> zones = servers.admin.export(ZONES.layer()).features();
      PostGis postGis = new PostGis(scratch);
      postGis.loadZones(zones);
      try (Load load = new Load(zones, options)) {
        SortedMap<String, Contender> peers =
            new TreeMap<>(
                Map.of(
                    "postgis_by_arrays",
                    postGis.zones(),
                    "postgis_by_statements",
                    postGis.zonesByStatements()));
        ObjectNode figures =
            Race.run(load, servers, ZONES, peers, (position, ours, theirs) -> false);
        Race.addHarderCases(
            figures, load, servers, ZONES, new Edit.Import(ZONES.layer(), LayerKind.ZONES, zones));
        return figures;
      }
    }
  }
}
