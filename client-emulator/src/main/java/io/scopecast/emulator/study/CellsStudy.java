package io.scopecast.emulator.study;

import java.util.List;
import java.util.Map;

/** Cell values under handoffs, disconnections and updates. */
final class CellsStudy implements Study {
  @Override
  public String name() {
    return "cells";
  }

  @Override
  public String paper() {
    return "Xu, Tang, Lee and Hu, Cache Coherency in Location-Dependent Information Services for"
        + " Mobile Environment (1999)";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("scheme", "isi", "nsi, bvc, bvc0.4, bvc-rle, gbvc64, isi, optimal or auto."),
        new Parameter("cells", "4096", "Hexagonal cells: the square of a multiple of 8."),
        new Parameter(
            "patch",
            "32",
            "Cells that the clients stay in, up to 64; 0 lets them use all, as in the paper."),
        new Parameter("seconds", "200000", "Simulated time. The second half is measured."),
        new Parameter("density", "20", "Clients in each cell."),
        new Parameter("items", "1000", "Data items."),
        new Parameter("item-bytes", "1024", "The size of an item."),
        new Parameter("distributions", "10", "Scope distributions."),
        new Parameter("cache-ratio", "0.1", "A client's cache, as a share of all items."),
        new Parameter("bandwidth", "1000", "Bits a second, each way, in each cell."),
        new Parameter("broadcast-period", "20", "Seconds between reports."),
        new Parameter("residence", "600", "Mean seconds in a cell."),
        new Parameter("think", "50", "Mean seconds between queries."),
        new Parameter("disconnection", "400", "Mean seconds that a disconnection lasts."),
        new Parameter(
            "disconnection-chance", "0.1", "The chance of one in each idle broadcast period."),
        new Parameter("update-interval", "500", "Mean seconds between updates, of 5 items each."));
  }

  @Override
  public Map<String, Double> run(Settings settings, long seed) {
    return new CellsRun(settings, seed).run();
  }
}
