package io.scopecast.benchmarks;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/**
 * Points as a plain CSV file that PostGIS and Scopecast both read: an id, the properties, lon and
 * lat.
 *
 * @param properties their names, in the order of their columns
 */
record PointsFile(Path path, List<String> properties) {
  static PointsFile write(Path path, List<Feature> points) throws IOException {
    List<String> names =
        Features.propertiesOf(List.of(), points).stream()
            .filter(name -> !name.matches("(?i)id|lon|lat"))
            .toList();
    try (var csv = CSVFormat.DEFAULT.print(Files.newBufferedWriter(path))) {
      csv.printRecord(Stream.of(List.of("id"), names, List.of("lon", "lat")).flatMap(List::stream));
      for (Feature point : points) {
        csv.print(point.id());
        for (String name : names) {
          csv.print(point.properties().get(name));
        }
        csv.printRecord(point.position().lon(), point.position().lat());
      }
    }
    return new PointsFile(path, names);
  }
}
