package io.scopecast.sources.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
  private static final Map<String, String> ENVIRONMENT =
      Map.of("PGHOST", "db", "PGPORT", "6432", "PGUSER", "ann");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "postgresql://|db:6432/ann|ann",
        "postgres://bob:s3cr@t/%@h:1/my%20db?sslmode=require|h:1/my db|bob",
        "jdbc:postgresql://a,[::1]:2/d?user=bob&password=s3cr|a:6432,[::1]:2/d|bob"
      })
  void theUrlComesBeforeTheEnvironmentAndNoPasswordIsShown(String url, String shown, String user) {
    Address address = new Address(url, ENVIRONMENT);

    assertThat(address).hasToString("postgresql://" + shown);
    assertThat(address.user()).isEqualTo(user);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "postgresql://h/d?s3cr",
        "postgresql://bob:s3cr/d",
        "postgresql://bob:s3cr t",
        "postgresql:///d?host=/run/s3cr"
      })
  void aMistakenUrlIsNotQuoted(String url) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Address(url, ENVIRONMENT))
        .withMessageNotContaining("s3cr");
  }
}
