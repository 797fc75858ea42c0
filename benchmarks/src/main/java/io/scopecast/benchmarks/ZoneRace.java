package io.scopecast.benchmarks;

import io.scopecast.core.data.Edit;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.layer.LayerKind;
import java.util.List;
import java.util.Map;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.query.Query;
import java.util.TreeMap;
/** The zones at a position with their scope, beside PostGIS's ST_Intersects. */
final class ZoneRace {
  private static final Query ZONES = Query.zones("zones");

  private ZoneRace() {}

  static ObjectNode run(Options options) throws Exception {
    try (Scratch scratch = new Scratch(); Servers servers = Servers.standalone(scratch)) {
      servers.admin.apply(new Edit.Import(ZONES.layer(), LayerKind.ZONES, options.features(LayerKind.ZONES)));
      // PostGIS gets the zones as they were repaired.
      List<Feature> zones = servers.admin.export(ZONES.layer()).features();
      PostGis postGis = new PostGis(scratch);
      postGis.loadZones(zones);
      Load load = Load.around(zones, options);
      ObjectNode figures = Race.run(load, servers.asking(ZONES), new TreeMap<>(Map.of("postgis", postGis.zones())), (position, ours, theirs) -> false);
      figures.withObjectProperty("scopecast").put("first_pass_per_second", Options.rounded(Race.firstPass(load, servers, zones)));
      return figures;
    }
  }
}
