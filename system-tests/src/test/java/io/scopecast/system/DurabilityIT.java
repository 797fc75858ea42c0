package io.scopecast.system;

import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
@Tag("long")
class DurabilityIT {
  private static final int WRITERS = 4;

  @TempDir Path folder;

  @Test
  void everyAcknowledgedWriteSurvivesSigkillAndNoBatchIsTorn() throws Exception {
    Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    for (int round = 1; round <= 2; round++) {
      try (ServiceProcess server = Services.dataServer(folder, 0);
          ScopecastAdmin admin = ScopecastAdmin.connect(server.address())) {
        if (round == 1) {
          admin.apply(new Edit.CreateLayer("sites", LayerKind.POINTS));
        }
        ExecutorService writers = Executors.newFixedThreadPool(WRITERS);
        for (int writer = 0; writer < WRITERS; writer++) {
          String prefix = round + "-" + writer + "-";
          writers.execute(() -> writeUntilRefused(admin, prefix, acknowledged));
        }
        int target = 300 * round;
        await().atMost(Duration.ofSeconds(60)).until(() -> acknowledged.size() > target);
        Services.kill(server);
        writers.shutdown();
        assertThat(writers.awaitTermination(30, TimeUnit.SECONDS)).isTrue();
      }
    }
    try (ServiceProcess server = Services.dataServer(folder, 0);
        ScopecastAdmin admin = ScopecastAdmin.connect(server.address())) {
      Map<String, Long> halves =
          admin.export("sites").features().stream()
              .collect(Collectors.groupingBy(f -> f.id().substring(1), Collectors.counting()));
      assertThat(halves.keySet()).containsAll(acknowledged);
      assertThat(halves.values()).containsOnly(2L);
      assertThatThrownBy(() -> Services.dataServer(folder, 0))
          .hasMessageContaining("another server is using");
    }
  }

  private static void writeUntilRefused(
      ScopecastAdmin admin, String prefix, Set<String> acknowledged) {
    for (int i = 0; i < 100_000; i++) {
      Edit pair =
          Edit.put("sites", site("a" + prefix + i, i % 90, 1), site("b" + prefix + i, 1, i % 90));
      if (catchThrowable(() -> admin.apply(pair)) != null) {
        return;
      }
      acknowledged.add(prefix + i);
    }
  }
}
