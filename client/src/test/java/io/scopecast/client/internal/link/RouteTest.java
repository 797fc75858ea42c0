package io.scopecast.client.internal.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class RouteTest {
  private static final long SECOND = 1_000_000_000L;

  private final Route route = new Route(List.of("a:1", "b:1"), 0);

  @Test
  void oneRedirectIsFollowedForEachSubscription() {
    assertThat(route.followsRedirect(0)).isTrue();
    route.onRedirect("c:1");
    assertThat(route.address()).isEqualTo("c:1");
    assertThat(route.followsRedirect(0)).isFalse();
    route.onWelcome();
    assertThat(route.followsRedirect(0)).isTrue();
  }

  @Test
  void handoffsStayAwayFromAFailedOwnerForHalfAMinute() {
    route.onFailure(5 * SECOND);
    route.onWelcome();
    assertThat(route.address()).isEqualTo("b:1");
    assertThat(route.followsRedirect(34 * SECOND)).isFalse();
    assertThat(route.followsRedirect(35 * SECOND)).isTrue();
  }
}
