package io.scopecast.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Status;
import io.scopecast.core.ScopecastException;
import org.junit.jupiter.api.Test;

class StatusesTest {
  private static ScopecastException decode(Status status, String description) {
    return Statuses.decode(status.withDescription(description), "host:1");
  }

  @Test
  void aWebServerIsToldFromAGrpcServerAndFromAProxyWhoseServerIsDown() {
    assertThat(decode(Status.UNIMPLEMENTED, "HTTP status code 404\ninvalid content-type: null"))
        .hasMessageStartingWith("host:1 is an HTTP port")
        .matches(failure -> !Statuses.isNotOffered(failure));
    assertThat(decode(Status.UNIMPLEMENTED, "Method not found")).matches(Statuses::isNotOffered);
    assertThat(decode(Status.UNAVAILABLE, "HTTP status code 503").code())
        .isEqualTo(ScopecastException.Code.UNAVAILABLE);
  }

  @Test
  void aProxysPageIsToldInOneLine() {
    assertThat(decode(Status.UNKNOWN, "HTTP status code 413\nDATA---\n<html>"))
        .hasMessageContaining("client_max_body_size")
        .hasMessageNotContaining("<html>");
    assertThat(decode(Status.UNAVAILABLE, "HTTP status code 502\nDATA---\n<html>"))
        .hasMessageStartingWith("a proxy at host:1")
        .hasMessageNotContaining("<html>");
  }

  @Test
  void aServerThatRefusesAnExpiredTokenIsNotCalledUnreachable() {
    Status renewing =
        Status.UNAVAILABLE.withCause(new SuppliedTokens.Renewal("the token has expired"));

    assertThat(decode(renewing, "the token has expired"))
        .hasMessage("the token has expired")
        .matches(SuppliedTokens::isRenewing);
  }
}
