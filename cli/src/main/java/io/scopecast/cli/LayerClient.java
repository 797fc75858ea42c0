package io.scopecast.cli;

import io.scopecast.client.ClientListener;
import io.scopecast.client.Scopecast;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.formats.FeatureFile;
import io.scopecast.serverwire.WireSizes;
import io.scopecast.wire.ThreadLoop;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/**
 * A client for one command: of a server, or of services in this process that hold a file's
 * features.
 */
final class LayerClient implements AutoCloseable {
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final Set<String> warnings = new CopyOnWriteArraySet<>();
  private final Scopecast client;

  /** Connects to a server. */
  LayerClient(Scopecast.Builder builder, ServerOption server, Output output) {
    this.client =
        telling(builder, output).credentials(server.credentials()).connect(server.address());
    closers.push(client::close);
  }

  /** Serves a file's features as a layer. */
  LayerClient(Scopecast.Builder builder, String layer, FeatureFile file, Output output) {
    CellGrid grid = S2Grid.DEFAULT;
    Random random = new Random();
    ThreadLoop loop = new ThreadLoop("scopecast-file");
    ThreadLoop heartbeats = new ThreadLoop("scopecast-heartbeat");
    Replica replica =
        new Replica(grid, new MemoryStore(random), heartbeats, Replica.Settings.DEFAULT);
    List.<Runnable>of(loop::close, heartbeats::close, replica::close).forEach(closers::push);
    try {
      output.warnings(file.importInto(layer, null, replica::apply));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    CellHost cells =
        new CellHost(grid, replica, loop, CellSettings.DEFAULT, new WireSizes(), random);
    this.client =
        telling(builder, output).simulate(Space.EARTH, CellDirectory.of(cells), loop, random);
    closers.push(client::close);
  }

  /** Opens whichever the source names. */
  static LayerClient open(
      Scopecast.Builder builder,
      LayerSource source,
      FeatureFile.Wanted wanted,
      FileOptions files,
      ServerOption server,
      Output output) {
    if (source.file != null) {
      return new LayerClient(
          builder, source.name(), files.features(source.file, wanted, output), output);
    }
    // A client would keep trying a server that is not there, and this says so at once.
    server.layer(source.name());
    return new LayerClient(builder, server, output);
  }

  Scopecast client() {
    return client;
  }

  /** All so far. Each has been printed. */
  Set<String> warnings() {
    return warnings;
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }

  private Scopecast.Builder telling(Scopecast.Builder builder, Output output) {
    return builder.listener(
        new ClientListener() {
          @Override
          public void onWarning(String message) {
            if (warnings.add(message)) {
              output.note("warning: " + message);
            }
          }
        });
  }
}
