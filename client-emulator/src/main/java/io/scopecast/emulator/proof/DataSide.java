package io.scopecast.emulator.proof;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.engine.data.Commit;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.data.Store;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.protocol.LogUpdate;
import io.scopecast.serverwire.FollowCodec;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The store and the data server of a run, and all that can go wrong with them. */
final class DataSide {
  private final VirtualLoop world;
  private final Network network;
  private final History history;
  private final Scenario scenario;
  private final RandomGenerator random;
  private final Sabotage sabotage;
  private final Disk store = new Disk();
  private MemoryStore disk;
  private MemoryStore backup;
  private Truth.State backedUp;
  private Node node;
  private Replica replica;
  private @Nullable Edit underWay;
  private long unreachableUntil;
  private boolean losesNextConfirmation;

  DataSide(
      VirtualLoop world,
      Network network,
      History history,
      Scenario scenario,
      RandomGenerator random,
      Sabotage sabotage) {
    this.world = world;
    this.network = network;
    this.history = history;
    this.scenario = scenario;
    this.random = random;
    this.sabotage = sabotage;
    this.disk = new MemoryStore(random);
    this.backup = disk.copy();
    this.backedUp = history.truth.head();
    this.node = new Node(world, random);
    this.replica = new Replica(scenario.grid(), store, node, settings(scenario));
  }

  void write(Edit edit) {
    if (!node.isRunning()) {
      return;
    }
    underWay = edit;
    try {
      history.note("write", List.of(edit, replica.apply(edit).version()));
    } catch (ScopecastException e) {
      history.note("write refused", e.getMessage());
    }
  }

  void takeBackup() {
    backup = disk.copy();
    backedUp = history.truth.head();
  }

  /** Swaps the store for the last backup, under the running server. */
  void restore() {
    disk = backup.copy();
    history.truth.onRestore(backedUp, world.nanoTime());
    history.note("restore", "to revision " + backedUp.revision);
  }

  void loseStore(long nanos) {
    unreachableUntil = Math.max(unreachableUntil, world.nanoTime() + nanos);
  }

  void loseNextConfirmation() {
    losesNextConfirmation = true;
  }

  void pause(long nanos) {
    node.pause(nanos);
  }

  void crash(long downNanos) {
    if (node.isAlive()) {
      network.kill(node);
      disk = sabotage.afterCrash(disk, backup);
      world.schedule(downNanos, this::start);
    }
  }

  /** The data server as a cell service reaches it. */
  DataApi from(Node caller) {
    return new DataApi() {
      @Override
      public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
        Replica server = replica;
        return network.call(
            caller, node, true, sink -> server.query(request, sink), answer -> answer, reply);
      }

      @Override
      public Cancellable follow(@Nullable Version since, Sink<LogUpdate> updates) {
        Replica server = replica;
        return network.call(
            caller,
            node,
            false,
            sink -> server.follow(since, sink),
            update -> FollowCodec.decode(FollowCodec.encode(sabotage.update(update))),
            updates);
      }

      @Override
      public Cancellable locate(int grid, int cell, Version since, Sink<LocationReport> reply) {
        Replica server = replica;
        return network.call(
            caller,
            node,
            true,
            sink -> server.locate(grid, cell, since, sink),
            found -> found,
            reply);
      }
    };
  }

  private void start() {
    unreachableUntil = 0;
    node = new Node(world, random);
    replica = new Replica(scenario.grid(), store, node, settings(scenario));
    Map<String, Map<String, Feature>> layers = new TreeMap<>();
    replica
        .layers()
        .forEach(
            layer ->
                layers.put(
                    layer.name(), Truth.byId(replica.export(layer.name()).features().stream())));
    history.reopenings.add(
        new History.Reopened(history.truth.head(), replica.version().revision(), layers));
  }

  private static Replica.Settings settings(Scenario scenario) {
    return new Replica.Settings(Duration.ofMillis(200), scenario.cells().retainedRevisions() + 2);
  }

  /** Tells the truth of each commit at the moment that it becomes durable. */
  private final class Disk implements Store, Store.Turn {
    @Override
    public Contents open() {
      Contents contents = reach().open();
      history.truth.onOpen(contents.log().lineage().epoch());
      return contents;
    }

    @Override
    public void commit(Version base, Commit commit, long floor) {
      try (Turn turn = reach().awaitTurn(base, false)) {
        turn.commit(base, commit, floor);
      }
      List<LayerInfo> touched = commit.deltas().stream().map(Commit.Delta::layer).toList();
      history.truth.onCommit(requireNonNull(underWay), base.epoch(), touched, world.nanoTime());
      if (losesNextConfirmation) {
        losesNextConfirmation = false;
        throw new IllegalStateException("the confirmation was lost");
      }
    }

    @Override
    public Version head(Version held) {
      return reach().head(held);
    }

    @Override
    public @Nullable Missed since(Version held) {
      return reach().since(held);
    }

    @Override
    public long nowMillis() {
      return reach().nowMillis();
    }

    @Override
    public void admit(String layer, @Nullable Checkpoint checkpoint) {
      // No layer of a history is followed.
    }

    @Override
    public @Nullable String changedSince(long revision, int layerId, Set<String> ids) {
      try (Turn turn = reach().awaitTurn(replica.version(), false)) {
        return turn.changedSince(revision, layerId, ids);
      }
    }

    @Override
    public Turn awaitTurn(Version held, boolean lengthy) {
      return this;
    }

    @Override
    public void close() {
      // The turn ended with the commit.
    }

    private Store reach() {
      if (world.nanoTime() < unreachableUntil) {
        throw new IllegalStateException("the store is unreachable");
      }
      return disk;
    }
  }
}
