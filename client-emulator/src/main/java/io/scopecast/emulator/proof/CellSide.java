package io.scopecast.emulator.proof;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.Version;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.serverwire.WireSizes;
import io.scopecast.testkit.VirtualLoop;
import io.scopecast.wire.InterestCodec;
import io.scopecast.wire.NoticeCodec;
import io.scopecast.wire.QueryCodec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

  private final Map<Node, Interest> lastInterests = new HashMap<>();
  private final boolean firstRelease;
  private Service service;

  CellSide(
      VirtualLoop world,
      Network network,
      History history,
      Scenario scenario,
      int number,
      DataSide data,
      RandomGenerator random,
      Sabotage sabotage) {
    this.world = world;
    this.network = network;
    this.history = history;
    this.random = random;
    this.sabotage = sabotage;
    this.firstRelease = scenario.firstRelease() && number == 0;
    CellSettings settings = scenario.settingsOf(number);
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

  /** The service as a client reaches it. {@code onTraffic} hears of each call and each notice. */
  CellApi from(Node client, Runnable onTraffic) {
    return new CellApi() {
      @Override
      public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
        Service server = service;
        QueryRequest received =
            sabotage.request(
                QueryCodec.decode(
                    QueryCodec.encode(
                        1, firstRelease ? request.with(QueryRequest.Terms.NONE) : request),
                    new InterestCodec()));
        onTraffic.run();
        if (server.host().repeatedAnswers() > 0) {
          history.note("service repeats answers", request.question());
        }
        if (request.terms().omitsScope()) {
          history.note("scope declined", request.question());
        }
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
        Subscription understood = firstRelease ? subscription.with(null) : subscription;
        Subscription received =
            sabotage.subscription(NoticeCodec.decode(NoticeCodec.encode(understood)));
        onTraffic.run();
        noteSubscription(client, subscription);
        Tap tap = new Tap(server.node(), subscription, onTraffic);
        Cancellable call =
            network.call(
                client,
                server.node(),
                false,
                sink -> server.host().subscribe(received, sink),
                tap::onNotice,
                notices);
        return sabotage.unsubscribes() ? call : Cancellable.NOTHING;
      }
    };
  }

  private void noteSubscription(Node client, Subscription subscription) {
    Interest interest = subscription.interest();

    if (interest != null) {
      Interest before = lastInterests.put(client, interest);
      if (subscription.quietNanos() > 0
          && !interest.hasUrgentPart()
          && !interest.parts().isEmpty()) {
        history.note("subscribed in place of checks", interest);
      }
      if (before != null && !before.equals(interest)) {
        history.note("interest changed", interest);
      }
      if (interest.parts().stream().anyMatch(part -> !part.view().isPlain())) {
        history.note("view subscribed", interest);
      }
    }
  }

  private @Nullable QueryReply onReply(QueryRequest request, QueryReply honest) {
    List<PolygonScope> held = request.hints().heldScopes();
    QueryReply sent = sabotage.reply(request, honest);
    if (sent == null) {
      return null;
    }
    QueryReply reply =
        QueryCodec.decode(
            QueryCodec.encode(sent, held.stream().map(PolygonScope::fingerprint).toList()),
            request);
    Version since = request.since();
    Interest interest = request.terms().interest();
    if (since != null) {
      long revision = reply.version().revision();
      Invalidation nothing =
          ChangeList.empty(interest == null ? revision : since.revision(), revision);
      history.told.add(
          new History.Told(
              since,
              reply.version().epoch(),
              requireNonNullElse(reply.catchUp(), nothing),
              interest));
    }
    QueryRequest.Check check = request.terms().check();
    if (check != null && firstRelease) {
      history.note("check ignored", request);
    } else if (check != null) {
      history.note(
          (check.layerId() == 0 ? "older answer " : "check ")
              + (reply.form() == QueryReply.Form.UNCHANGED ? "confirmed" : "refuted"),
          request);
    }
    if (reply.catchUp() != null) {
      history.note("answer ahead of reports", reply.version());
    }
    return reply;
  }

  /** Records the notices of one subscription. */
  private final class Tap {
    private final Node server;
    private final @Nullable Interest interest;
    private final Runnable onTraffic;
    private @Nullable Version reached;

    Tap(Node server, Subscription subscription, Runnable onTraffic) {
      this.server = server;
      this.interest = subscription.interest();
      this.onTraffic = onTraffic;
      this.reached = subscription.since();
    }

    @Nullable Notice onNotice(Notice honest) {
      onTraffic.run();
      Notice notice =
          NoticeCodec.decode(NoticeCodec.encode(sabotage.notice(honest, server.nanoTime())));
      if (notice instanceof Notice.Welcome welcome) {
        record(welcome.epoch(), welcome.report().invalidation());
      } else if (notice instanceof Notice.Report report) {
        record(requireNonNull(reached).epoch(), report.invalidation());
        if (!network.isCalm() && random.nextDouble() < CHANCE_OF_LOSING_A_REPORT) {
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
        history.told.add(new History.Told(reached, epoch, invalidation, interest));
      }
      reached = new Version(epoch, invalidation.revision());
    }
  }
}
