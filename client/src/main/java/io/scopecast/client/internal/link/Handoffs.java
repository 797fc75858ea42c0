package io.scopecast.client.internal.link;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.cache.KnownCells;
import io.scopecast.core.internal.cell.Cell;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.space.Position;
import org.jspecify.annotations.Nullable;

/** Knows which cell a client subscribed to, and says when it must subscribe to another. */
final class Handoffs {
  private final Setup setup;
  private final Motion motion;
  private final KnownCells knownCells = new KnownCells();

  private @Nullable Cell cell;
  private @Nullable Position subscribedAt;

  /**
   * Whether the service wants a handoff at every border. Otherwise only cell values call for one.
   */
  private boolean atEveryBorder;

  private boolean underWay;

  Handoffs(Setup setup, Motion motion) {
    this.setup = setup;
    this.motion = motion;
  }

  KnownCells knownCells() {
    return knownCells;
  }

  boolean isDue() {
    return atEveryBorder && hasLeftCell();
  }

  /** Whether the client is surely in a cell of which it has no location report. */
  boolean isUnlocated() {
    Position here = motion.position();
    return knownCells.at(here) == null && !requireNonNull(cell).mayHold(setup.space(), here);
  }

  /**
   * Where to subscribe. While the client stays in its cell, the server learns nothing new of that.
   */
  Position nextPosition(boolean handingOff) {
    underWay |= handingOff;
    if (subscribedAt == null || cell == null || handingOff || hasLeftCell()) {
      subscribedAt = motion.position();
    }
    return subscribedAt;
  }

  void onWelcome(Notice.Welcome welcome, boolean newEpoch) {
    if (underWay && cell != null && cell.id() != welcome.cell().id()) {
      setup.listener().onHandoff();
    }
    if (newEpoch) {
      knownCells.clear();
    }
    knownCells.add(welcome.cell(), welcome.location());
    cell = welcome.cell();
    atEveryBorder = !welcome.handoffsOptional();
    underWay = false;
  }

  void onRenumbered(LocationReport location) {
    knownCells.add(requireNonNull(cell), location);
  }

  private boolean hasLeftCell() {
    return cell != null && !cell.keeps(setup.space(), motion.position());
  }
}
