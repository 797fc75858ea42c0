package io.scopecast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressTest {
  @Test
  void theBarStaysFullWhenTheWorkOutgrowsItsTotal() {
    StringWriter err = new StringWriter();
    Progress progress = new Progress(new PrintWriter(err), "MB", 20);
    for (int i = 0; i < 50; i++) {
      progress.step();
    }
    assertThat(err.toString().lines())
        .hasSize(10)
        .last()
        .asString()
        .startsWith("[" + "#".repeat(30) + "] 20 of 20 MB");
  }
}
