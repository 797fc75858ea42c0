package io.scopecast.cellservice;

import io.scopecast.core.grid.S2Grid;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** The {@code scopecast.cell.*} settings. */
@ConfigMapping(prefix = "scopecast.cell")
public interface CellServiceConfig {
  /** The data server's {@code host:port}. The standalone server uses its own. */
  @WithDefault("localhost:9001")
  String dataServer();

  /** The S2 level of cells. */
  @WithDefault("" + S2Grid.DEFAULT_LEVEL)
  int level();

  @WithDefault("1s")
  Duration reportInterval();

  /** The budget for the changes in one report. */
  @WithDefault("2048")
  int reportBytes();

  /** How many commits a returning client can catch up on. */
  @WithDefault("10000")
  int retainedRevisions();
}
