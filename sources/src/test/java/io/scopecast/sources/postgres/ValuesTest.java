package io.scopecast.sources.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      value = {
        "int8|false|9007199254740993|9007199254740993",
        "numeric|false|2.50|2.5",
        "numeric|false|99999999999999999999|\"99999999999999999999\"",
        "bool|false|f|false",
        "text|false|007|\"007\"",
        "jsonb|false|{\"a\": [1]}|{\"a\":[1]}",
        "timestamptz|false|2024-05-21 18:00:00.5+05:30|\"2024-05-21T12:30:00.500Z\"",
        "timestamptz|false|infinity|\"infinity\"",
        "text|true|{a,\"b, \\\"c\\\\\",NULL,\"NULL\",\"\"}|[\"a\",\"b,"
            + " \\\"c\\\\\",null,\"NULL\",\"\"]",
        "int4|true|[0:1][1:2]={{1,2},{3,NULL}}|[[1,2],[3,null]]",
        "int4|true|{}|[]"
      })
  void aValueKeepsItsType(String type, boolean isArray, String text, String json) {
    assertThat(Values.of(new Column("c", type, "pg_catalog", isArray, type, false, ""), text))
        .hasToString(json);
  }
}
