package io.scopecast.wire;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.cell.CellSet;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.cell.ScopeNumber;
import io.scopecast.core.scope.LocationScheme;
import org.jspecify.annotations.Nullable;

/** Location reports and cell scopes on the wire. */
public final class LocationCodec {
  private LocationCodec() {}

  public static io.scopecast.v1.Location encode(LocationReport location) {
    return io.scopecast.v1.Location.newBuilder()
        .setGrid(location.grid())
        .setCell(location.cell())
        .setGroup(location.group())
        .setMember(location.member())
        .addAllScopeNumbers(
            location.scopeNumbers().stream()
                .map(LocationCodec::encodeNumber)
                .collect(toUnmodifiableList()))
        .build();
  }

  public static io.scopecast.v1.CellScope encode(CellScope scope) {
    var message = io.scopecast.v1.CellScope.newBuilder().setGrid(scope.grid());
    if (scope instanceof CellScope.Bits bits) {
      bits.cells().runLengths().forEach(message.getBitsBuilder()::addRunLengths);
    } else if (scope instanceof CellScope.GroupBits bits) {
      message.getGroupBitsBuilder().setGroup(bits.group()).setMembers(bits.members());
    } else {
      message.setNumber(encodeNumber(((CellScope.Numbered) scope).scope()));
    }
    return message.build();
  }

  static io.scopecast.v1.LocationScheme encode(LocationScheme scheme) {
    return scheme == LocationScheme.AUTO
        ? io.scopecast.v1.LocationScheme.LOCATION_SCHEME_UNSPECIFIED
        : io.scopecast.v1.LocationScheme.valueOf("LOCATION_SCHEME_" + scheme.name());
  }

  public static LocationReport decode(io.scopecast.v1.Location message) {
    return new LocationReport(
        message.getGrid(),
        message.getCell(),
        message.getGroup(),
        message.getMember(),
        message.getScopeNumbersList().stream()
            .map(LocationCodec::decodeNumber)
            .collect(toUnmodifiableList()));
  }

  /** Null if there is none, or it is of a kind that a later release added. */
  public static @Nullable CellScope decode(io.scopecast.v1.CellScope message) {
    int grid = message.getGrid();
    return switch (message.getKindCase()) {
      case BITS ->
          new CellScope.Bits(
              grid,
              CellSet.ofRunLengths(
                  message.getBits().getRunLengthsList().stream().mapToInt(n -> n)));
      case GROUP_BITS ->
          new CellScope.GroupBits(
              grid, message.getGroupBits().getGroup(), message.getGroupBits().getMembers());
      case NUMBER -> new CellScope.Numbered(grid, decodeNumber(message.getNumber()));
      case KIND_NOT_SET -> null;
    };
  }

  static LocationScheme decode(io.scopecast.v1.LocationScheme scheme) {
    return switch (scheme) {
      case LOCATION_SCHEME_BVC -> LocationScheme.BVC;
      case LOCATION_SCHEME_GBVC -> LocationScheme.GBVC;
      case LOCATION_SCHEME_ISI -> LocationScheme.ISI;
      case LOCATION_SCHEME_NSI -> LocationScheme.NSI;
      case LOCATION_SCHEME_UNSPECIFIED, UNRECOGNIZED -> LocationScheme.AUTO;
    };
  }

  private static io.scopecast.v1.ScopeNumber encodeNumber(ScopeNumber number) {
    return io.scopecast.v1.ScopeNumber.newBuilder()
        .setDistributionId(number.distributionId())
        .setNumberedAt(number.numberedAt())
        .setNumber(number.number())
        .build();
  }

  private static ScopeNumber decodeNumber(io.scopecast.v1.ScopeNumber number) {
    return new ScopeNumber(number.getDistributionId(), number.getNumberedAt(), number.getNumber());
  }
}
