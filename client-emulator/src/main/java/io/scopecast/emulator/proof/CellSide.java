package io.scopecast.emulator.proof;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.Version;
import io.scopecast.core.cell.CellHost;
import io.scopecast.core.cell.CellSettings;
import io.scopecast.core.protocol.CellApi;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.protocol.Sink;
import io.scopecast.core.protocol.Subscription;
import io.scopecast.core.report.ChangeList;
import io.scopecast.core.report.Invalidation;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.time.Cancellable;
import io.scopecast.core.time.VirtualLoop;
import io.scopecast.wire.NoticeCodec;
import io.scopecast.wire.QueryCodec;
import io.scopecast.wire.WireSizes;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One cell service of a run. All that it sends to clients goes through the wire's codecs. */
final class CellSide {
  private static final double CHANCE_OF_LOSING_A_REPORT = 0.02;

  private record Service(Node node, CellHost host) {}

  private final VirtualLoop world;
  private final Network network;
  private final History history;
  private final RandomGenerator random;
  private final Sabotage sabotage;
  private final Supplier<Service> starter;
  private Service service;

  CellSide(
      VirtualLoop world,
      Network network,
      History history,
      CellSettings settings,
      DataSide data,
      RandomGenerator random,
      Sabotage sabotage) {
    this.world = world;
    this.network = network;
    this.history = history;
    this.random = random;
    this.sabotage = sabotage;
    this.starter =
        () -> {
          Node node = new Node(world, random);
          return new Service(
              node,
              new CellHost(
                  history.truth.grid(), data.from(node), node, settings, new WireSizes(), random));
        };
    this.service = starter.get();
  }

  void pause(long nanos) {
    service.node().pause(nanos);
  }

  void crash(long downNanos) {
    if (service.node().isAlive()) {
      network.kill(service.node());
      world.schedule(downNanos, () -> service = starter.get());
    }
  }

  /** The service as a client reaches it. */
  CellApi from(Node client) {
    return new CellApi() {
      @Override
      public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
        Service server = service;
        QueryRequest received = QueryCodec.decode(QueryCodec.encode(1, request));
        return network.call(
            client,
            server.node(),
            true,
            sink -> server.host().query(received, sink),
            answer -> onReply(request, answer),
            reply);
      }

      @Override
      public Cancellable subscribe(Subscription subscription, Sink<Notice> notices) {
        Service server = service;
        Subscription received = NoticeCodec.decode(NoticeCodec.encode(subscription));
        Tap tap = new Tap(server.node(), subscription.since());
        return network.call(
            client,
            server.node(),
            false,
            sink -> server.host().subscribe(received, sink),
            tap::onNotice,
            notices);
      }
    };
  }

  private @Nullable QueryReply onReply(QueryRequest request, QueryReply honest) {
    List<PolygonScope> held = request.hints().heldScopes();
    QueryReply sent = sabotage.reply(honest);
    if (sent == null) {
      return null;
    }
    QueryReply reply =
        QueryCodec.decode(
            QueryCodec.encode(sent, held.stream().map(PolygonScope::fingerprint).toList()), held);
    long revision = reply.version().revision();
    Invalidation catchUp =
        requireNonNullElse(reply.catchUp(), new ChangeList(revision, revision, List.of()));
    history.told.add(
        new History.Told(requireNonNull(request.since()), reply.version().epoch(), catchUp));
    if (reply.catchUp() != null) {
      history.note("answer ahead of reports", reply.version());
    }
    return reply;
  }

  /** Records the notices of one subscription. */
  private final class Tap {
    private final Node server;
    private @Nullable Version reached;

    Tap(Node server, @Nullable Version since) {
      this.server = server;
      this.reached = since;
    }

    @Nullable Notice onNotice(Notice honest) {
      Notice notice =
          NoticeCodec.decode(NoticeCodec.encode(sabotage.notice(honest, server.nanoTime())));
      if (notice instanceof Notice.Welcome welcome) {
        record(welcome.epoch(), welcome.report().invalidation());
      } else if (notice instanceof Notice.Report report) {
        record(requireNonNull(reached).epoch(), report.invalidation());
        if (random.nextDouble() < CHANCE_OF_LOSING_A_REPORT) {
          history.note("report lost", report);
          return null;
        }
      } else if (notice != null) {
        history.note(notice instanceof Notice.Redirect ? "redirect" : "renumbering", notice);
      }
      return notice;
    }

    private void record(long epoch, Invalidation invalidation) {
      if (reached != null) {
        history.told.add(new History.Told(reached, epoch, invalidation));
      }
      reached = new Version(epoch, invalidation.revision());
    }
  }
}
