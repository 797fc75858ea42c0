package io.scopecast.cellservice;

import io.scopecast.engine.report.ReportScheme;
import io.scopecast.engine.schedule.Scheduler;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The {@code scopecast.cell.*} settings. */
@ConfigMapping(prefix = "scopecast.cell")
public interface CellServiceConfig {
  /**
   * The data servers' {@code host:port}, in order of preference. The standalone server uses its
   * own.
   */
  @WithDefault("localhost:9001")
  List<String> dataServer();

  /** One of the data servers' read tokens. */
  Optional<String> dataServerToken();

  /** The authorities of the data servers' certificates. It turns TLS to them on. */
  Optional<Path> dataServerCa();

  @WithDefault("aaw")
  ReportScheme reports();

  @WithDefault("1s")
  Duration reportInterval();

  /** The budget for the changes in one report. */
  @WithDefault("2048")
  int reportBytes();

  /** How many commits a returning client can catch up on. */
  @WithDefault("10000")
  int retainedRevisions();

  /**
   * The memory for the data server's answers; by default a quarter of the heap. The standalone
   * server needs none.
   */
  OptionalLong scopeBytes();

  /** Bytes a second for each cell; zero for no limit. */
  @WithDefault("0")
  double downlinkRate();

  /** How many queries may wait for one cell's downlink. */
  @WithDefault("1024")
  int queueLength();

  @WithDefault("hybrid")
  Scheduler scheduler();

  /** The chance that a favoured query goes before the others. */
  @WithDefault("0.7")
  double higherFirstProb();

  /** A client that will leave its cell within this time counts as about to. */
  @WithDefault("1s")
  Duration urgReq();

  /** The addresses of all cell services, as clients reach them. */
  Optional<List<String>> shards();

  /** This service's place among them, from 0. */
  @WithDefault("0")
  int shard();
}
