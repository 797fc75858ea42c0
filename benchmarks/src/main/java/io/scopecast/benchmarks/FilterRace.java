package io.scopecast.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What filters cost the client that sends them, and what the worst of them cost another. */
final class FilterRace {
  private static final String LAYER = "points";
  private static final Query.Nearest PLAIN = Query.nearest(LAYER).select();
  private static final int K = 5;
  private static final int HTTP_REQUESTS = 1_000;
  private static final double QUIET_PER_SECOND = 1_000;
  private static final double TIE_METERS = 0.01;

  private FilterRace() {}

  static ObjectNode run(Options options) throws Exception {
    List<Feature> points = ranked(options.features(LayerKind.POINTS));
    try (Scratch scratch = new Scratch();
        Load load = new Load(points, options);
        Servers servers = Servers.standalone(scratch)) {
      servers.admin.apply(new Edit.Import(LAYER, LayerKind.POINTS, points));
      Race.warmUp(load, servers.asking(PLAIN));
      ObjectNode figures = Options.figures();
      figures.set("five_of_half", fiveOfHalf(scratch, load, servers, points));
      figures.set("few_pass_over_http", fewPass(load, servers, options.filters("rank<10")));
      figures.set("beside_the_worst_filters", besideTheWorst(load, servers));
      return figures;
    }
  }

  /** Adds a property that half of the points pass, one that any few can, and a list. */
  private static List<Feature> ranked(List<Feature> points) {
    List<Feature> shuffled = new ArrayList<>(points);
    Collections.shuffle(shuffled, new Random(1));
    return IntStream.range(0, shuffled.size())
        .mapToObj(
            rank ->
                shuffled
                    .get(rank)
                    .with("half", Value.of(rank % 2))
                    .with("rank", Value.of(rank))
                    .with("tags", Value.of("[\"a\",\"b\"]")))
        .toList();
  }

  private static ObjectNode fiveOfHalf(
      Scratch scratch, Load load, Servers servers, List<Feature> points) throws Exception {
    Options.note("Five of half…");
    PointsFile file = PointsFile.write(scratch.folder.resolve("points.csv"), points);
    PostGis postGis = new PostGis(scratch);
    postGis.copyPoints(file, true);
    postGis.prepareForQueries();
    SortedMap<String, Contender> field = postGis.nearestAmong(file.properties().indexOf("half"), K);
    Contender ours = servers.asking(PLAIN.count(K).where("half=1"));
    double firstPass = load.onePass(ours);
    List<String> answers = load.answers(ours);
    for (Map.Entry<String, Contender> peer : field.entrySet()) {
      Race.compare(
          load,
          answers,
          peer.getKey(),
          load.answers(peer.getValue()),
          Race.equallyFar(points, TIE_METERS));
    }
    Race.warmUp(load, ours);
    List<Double> rates =
        load.race(Stream.concat(Stream.of(ours), field.values().stream()).toList(), Load.PIPELINE);
    double best = Collections.max(rates.subList(1, rates.size()));
    ObjectNode figures =
        Options.figures()
            .put("vs_postgis", Options.rounded(rates.get(0) / best))
            .put("scopecast_per_second", Options.rounded(rates.get(0)))
            .put("first_pass_per_second", Options.rounded(firstPass));
    Iterator<Double> theirs = rates.listIterator(1);
    field
        .keySet()
        .forEach(peer -> figures.put(peer + "_per_second", Options.rounded(theirs.next())));
    return figures;
  }

  /** The filters take turns with the plain query, one request at a time. */
  private static ObjectNode fewPass(Load load, Servers servers, List<String> filters)
      throws IOException {
    Options.note("Over HTTP…");
    for (int i = 0; i < 5 * HTTP_REQUESTS; i++) {
      millisOverHttp(servers, "", load.position(i));
    }
    ObjectNode figures = Options.figures();
    for (String filter : filters) {
      List<Double> plain = new ArrayList<>();
      List<Double> filtered = new ArrayList<>();
      for (int i = 0; i < HTTP_REQUESTS; i++) {
        plain.add(millisOverHttp(servers, "", load.position(i)));
        filtered.add(millisOverHttp(servers, filter, load.position(i)));
      }
      figures
          .putObject(filter)
          .put("vs_plain", Options.rounded(Options.median(filtered) / Options.median(plain)))
          .put("median_millis", Options.rounded(Options.median(filtered)))
          .put("plain_median_millis", Options.rounded(Options.median(plain)))
          .put("first_millis", Options.rounded(filtered.get(0)));
    }
    return figures;
  }

  private static double millisOverHttp(Servers servers, String filter, Position position)
      throws IOException {
    String url =
        servers.cell.url(
            "/v1/layers/%s/nearest?lon=%s&lat=%s&where=%s"
                .formatted(
                    LAYER, position.lon(), position.lat(), URLEncoder.encode(filter, UTF_8)));
    long start = System.nanoTime();
    try (InputStream body = URI.create(url).toURL().openStream()) {
      body.readAllBytes();
    }
    return (double) (System.nanoTime() - start) / 1e6;
  }

  /** The two cases take turns, and each figure is the median of its rounds. */
  private static ObjectNode besideTheWorst(Load load, Servers servers) throws Exception {
    Options.note("Beside the worst filters…");
    List<Double> alone = new ArrayList<>();
    List<Double> beside = new ArrayList<>();
    long answered = 0;
    for (int round = 0; round < 3; round++) {
      alone.add(load.p99Micros(servers.asking(PLAIN), QUIET_PER_SECOND));
      try (WorstFilters hog = new WorstFilters(servers.cell.address(), LAYER, round)) {
        beside.add(load.p99Micros(servers.asking(PLAIN), QUIET_PER_SECOND));
        answered += hog.answered();
      }
    }
    return Options.figures()
        .put("p99_ratio", Options.rounded(Options.median(beside) / Options.median(alone)))
        .put("alone_p99_micros", Options.rounded(Options.median(alone)))
        .put("beside_p99_micros", Options.rounded(Options.median(beside)))
        .put("worst_filters_answered", answered);
  }
}
