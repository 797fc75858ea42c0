package io.scopecast.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.AccessTarget;
import com.tngtech.archunit.core.domain.JavaCall;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasName;
import com.tngtech.archunit.core.domain.properties.HasOwner;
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
import org.junit.jupiter.params.provider.ValueSource;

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
    "engine, engine core",
    "testkit, testkit core",
    "serverwire, serverwire engine wire auth core v1",
    "formats, formats engine.grid core",
    "client, client wire auth core v1",
    "sources, sources client formats wire core",
    "serving, serving serverwire engine wire auth core v1",
    "dataserver, dataserver serving serverwire engine formats wire core v1",
    "cellservice, cellservice serving serverwire engine formats wire auth core v1",
    "map, map serving client engine core",
    "emulator, emulator client testkit serverwire engine formats wire auth core",
    "cli, cli sources emulator client testkit serverwire engine formats wire auth core"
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
  void theCoreAndTheEngineHaveNoTransportNoFilesAndNoClock() {
    noClasses()
        .that()
        .resideInAnyPackage("io.scopecast.core..", "io.scopecast.engine..")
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
        .resideInAnyPackage("io.scopecast.client..", "io.scopecast.wire..", "io.scopecast.core..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*S2.*")
        .check(PRODUCT);
  }

  @Test
  void theOracleUsesNoneOfTheCodeThatItChecks() {
    noClasses()
        .that()
        .haveNameMatching("io.scopecast.testkit.(BruteForce|Plain).*")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.scopecast.engine..", "io.scopecast.core.internal..", "io.scopecast.core.scope..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching(".*[.](Range|Space)Geometry")
        .orShould()
        .callMethodWhere(
            JavaCall.Predicates.target(
                HasOwner.Predicates.With.<JavaClass>owner(
                        JavaClass.Predicates.resideInAPackage("io.scopecast.core.."))
                    .<AccessTarget>forSubtype()
                    .and(HasName.Predicates.nameMatching("distance|matches|contains|apply"))))
        .check(PRODUCT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"core.internal", "engine", "client.internal", "formats", "sources"})
  void packagesFormNoCycle(String parent) {
    slices().matching("io.scopecast." + parent + ".(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource({"cache, link range call", "link, range call", "range, link call"})
  void aPartOfTheClientKnowsNothingOfThoseAboveOrBesideIt(String part, String others) {
    String parent = "io.scopecast.client.internal.";
    noClasses()
        .that()
        .resideInAPackage(parent + part)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(Stream.of(others.split(" ")).map(parent::concat).toArray(String[]::new))
        .check(PRODUCT);
  }

  @Test
  void thePartsOfTheClientShareNoFieldThatCanChange() {
    fields()
        .that()
        .areDeclaredInClassesThat()
        .resideInAPackage("io.scopecast.client..")
        .and()
        .arePublic()
        .should()
        .beFinal()
        .check(PRODUCT);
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
        && type.getPackageName().matches("io.scopecast.(auth|client|core)(?!.*internal).*")
        && type.getEnclosingClass().map(ModuleRulesIT::isApi).orElse(true);
  }
}
