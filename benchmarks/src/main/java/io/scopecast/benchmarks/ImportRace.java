package io.scopecast.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.emulator.Installation;
import java.util.ArrayList;
import java.util.List;

/**
 * The time from a CSV file to a first answer, beside PostGIS's COPY and index. Both are durable.
 */
final class ImportRace {
  private static final int WARM_UPS = 6;
  private static final int ROUNDS = 9;

  private ImportRace() {}

  static ObjectNode run(Options options) throws Exception {
    try (Scratch scratch = new Scratch();
        Servers servers = Servers.standalone(scratch)) {
      PointsFile file =
          PointsFile.write(
              scratch.folder.resolve("points.csv"), options.features(LayerKind.POINTS));
      PostGis postGis = new PostGis(scratch);
      List<Double> ours = new ArrayList<>();
      List<Double> theirs = new ArrayList<>();
      List<Double> flat = new ArrayList<>();
      for (int round = 0; round < WARM_UPS + ROUNDS; round++) {
        ours.add(servers.importSeconds(file.path(), "points"));
        servers.admin.apply(new Edit.DropLayer("points"));
        flat.add(postGis.copyPoints(file, false));
        postGis.execute("DROP TABLE points");
        theirs.add(postGis.copyPoints(file, true));
        postGis.execute("DROP TABLE points");
      }
      double scopecast = Options.median(ours.subList(WARM_UPS, ours.size()));
      double peer = Options.median(theirs.subList(WARM_UPS, theirs.size()));
      return Options.figures()
          .put("vs_postgis", Options.rounded(peer / scopecast))
          .put("scopecast_seconds", Options.rounded(scopecast))
          .put("postgis_seconds", Options.rounded(peer))
          .put(
              "postgis_with_a_flat_index_seconds",
              Options.rounded(Options.median(flat.subList(WARM_UPS, flat.size()))))
          .put("into_a_cold_server_seconds", Options.rounded(ours.get(0)))
          .put("by_the_command_seconds", Options.rounded(commandSeconds(scratch, servers, file)));
    }
  }

  /** What a user waits for, which includes starting a JVM. */
  private static double commandSeconds(Scratch scratch, Servers servers, PointsFile file)
      throws Exception {
    String launcher = Installation.launcher().toString();
    // This one may build the command.
    scratch.run(List.of(launcher, "--version"));
    long start = System.nanoTime();
    scratch.run(
        List.of(
            launcher,
            "import",
            file.path().toString(),
            "--layer=points",
            "--server=" + servers.data.address()));
    return (double) (System.nanoTime() - start) / 1e9;
  }
}
