package io.scopecast.emulator.reproduce;

import io.scopecast.emulator.study.Settings;
import io.scopecast.emulator.study.Study;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What to run for one study, and what its paper says should come out. */
final class Plan {
  /**
   * A statement, and how to measure it.
   *
   * @param reason the likely cause, should it not be reproduced
   */
  record Claim(
      String text, Expectation expected, ToDoubleFunction<Results> measure, String reason) {}

  /**
   * One figure: some measures against one parameter, for several configurations.
   *
   * @param name names its files
   * @param common the changes to the plan's settings that all its runs have
   * @param series the changes for each line, by its label
   */
  record Sweep(
      String name,
      String title,
      String common,
      String parameter,
      List<String> values,
      Map<String, String> series,
      List<String> measures) {
    String changes(String label, String value) {
      return common + " " + series.get(label) + " " + parameter + "=" + value;
    }
  }

  final Study study;
  final Settings settings;
  final int seeds;

  /** How the runs differ from the paper's. */
  final String notes;

  final List<Sweep> sweeps = new ArrayList<>();
  final List<Claim> claims = new ArrayList<>();
  private String reason = "";

  Plan(Study study, String changes, int seeds, String notes) {
    this.study = study;
    this.settings = study.defaults().with(changes);
    this.seeds = seeds;
    this.notes = notes;
  }

  /** A line for each value of a parameter, labelled with that value. */
  static Map<String, String> series(String parameter, String values) {
    Map<String, String> series = new LinkedHashMap<>();
    Stream.of(values.split(" ")).forEach(value -> series.put(value, parameter + "=" + value));
    return series;
  }

  /** The changes for each point of a range such as {@code "think=1,2,3"}. */
  static List<String> points(String common, String range) {
    int equals = range.indexOf('=') + 1;
    return Stream.of(range.substring(equals).split(","))
        .map(value -> common + " " + range.substring(0, equals) + value)
        .toList();
  }

  void sweep(
      String name,
      String title,
      String common,
      String range,
      Map<String, String> series,
      String... measures) {
    int equals = range.indexOf('=');
    sweeps.add(
        new Sweep(
            name,
            title,
            common,
            range.substring(0, equals),
            List.of(range.substring(equals + 1).split(",")),
            series,
            List.of(measures)));
  }

  /** Gives the likely cause of a miss for the claims that follow. */
  void ifNot(String likelyReason) {
    reason = likelyReason;
  }

  void claim(String text, Expectation expected, ToDoubleFunction<Results> measure) {
    claims.add(new Claim(text, expected, measure, reason));
  }
}
