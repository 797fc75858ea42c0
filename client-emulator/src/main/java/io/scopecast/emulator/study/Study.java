package io.scopecast.emulator.study;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** One paper's simulation. */
public interface Study {
  /**
   * A setting of the model.
   *
   * @param byDefault the paper's value; empty for a setting that is off unless it is given
   */
  record Parameter(String name, String byDefault, String description) {}

  /** What it is called on the command line. */
  String name();

  /** The paper's authors, title and year. */
  String paper();

  List<Parameter> parameters();

  /** Runs one configuration. The same settings and seed give the same measures. */
  Map<String, Double> run(Settings settings, long seed);

  default Settings defaults() {
    return new Settings(
        new TreeMap<>(
            parameters().stream()
                .collect(Collectors.toMap(Parameter::name, Parameter::byDefault))));
  }

  static List<Study> all() {
    return List.of(new CellsStudy(), new RangesStudy(), new GeometricStudy(), new RoamingStudy());
  }
}
