package io.scopecast.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.scopecast.core.Internal;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModuleRulesIT {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(
              location -> !location.contains("-tests.jar") && !location.contains("/v1/"))
          .importPackages("io.scopecast");

  @ParameterizedTest
  @CsvSource({
    "core, core",
    "auth, auth core",
    "wire, wire auth core v1",
    "formats, formats core",
    "client, client wire auth core v1",
    "serving, serving wire auth core v1",
    "dataserver, dataserver serving formats wire core v1",
    "cellservice, cellservice serving formats wire auth core v1",
    "map, map serving client core",
    "emulator, emulator client formats wire auth core",
    "cli, cli emulator client formats wire auth core"
  })
  void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
    String[] packages =
        Stream.of(allowed.split(" "))
            .map(name -> "io.scopecast." + name + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("io.scopecast." + module + "..")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("io.scopecast..")
                .and(JavaClass.Predicates.resideOutsideOfPackages(packages)))
        .check(PRODUCT);
  }

  @Test
  void theCoreHasNoTransportNoFilesAndNoClock() {
    noClasses()
        .that()
        .resideInAPackage("io.scopecast.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.grpc..",
            "com.google.protobuf..",
            "java.io..",
            "java.net..",
            "java.nio.file..",
            "java.sql..")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(PRODUCT);
  }

  @Test
  void onlyTheServicesUseQuarkus() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "..serving..", "..dataserver..", "..cellservice..", "..map..", "..standalone..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.quarkus..", "jakarta..")
        .check(PRODUCT);
  }

  @Test
  void aClientNeedsNoS2() {
    noClasses()
        .that()
        .resideInAnyPackage("io.scopecast.client..", "io.scopecast.wire..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*S2.*")
        .check(PRODUCT);
  }

  @Test
  void theOracleUsesNoIndexOrScopeCode() {
    noClasses()
        .that()
        .resideInAPackage("io.scopecast.core.oracle..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.scopecast.core.index..", "io.scopecast.core.layer..", "io.scopecast.core.scope..")
        .check(PRODUCT);
  }

  @Test
  void theCorePackagesFormNoCycle() {
    slices().matching("io.scopecast.core.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(PRODUCT)
        .isNotEmpty()
        .allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
  }

  @Test
  void theApiIsTheClientsAndMentionsNothingInternal() {
    List<JavaClass> api = PRODUCT.stream().filter(ModuleRulesIT::isApi).toList();
    assertThat(api.stream().map(type -> type.getPackageName().replace("io.scopecast.", "")))
        .containsOnly(
            "auth",
            "client",
            "client.cache",
            "core",
            "core.admin",
            "core.feature",
            "core.query",
            "core.scope",
            "core.space");
    assertThat(
            api.stream()
                .flatMap(type -> type.getMembers().stream())
                .filter(
                    member ->
                        member.getModifiers().contains(JavaModifier.PUBLIC)
                            && !member.isAnnotatedWith(Internal.class))
                .filter(
                    member ->
                        member.getAllInvolvedRawTypes().stream()
                            .anyMatch(
                                type ->
                                    type.getName().startsWith("io.scopecast.") && !isApi(type))))
        .isEmpty();
  }

  private static boolean isApi(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && !type.getPackage().isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(ModuleRulesIT::isApi).orElse(true);
  }
}
