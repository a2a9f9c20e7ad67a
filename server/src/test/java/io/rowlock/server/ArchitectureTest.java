package io.rowlock.server;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.rowlock.engine.store.Change;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dependencies point down: between modules, and between the packages of each. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("io.rowlock");

  @ParameterizedTest
  @CsvSource({
    "protocol, ''",
    "client, protocol",
    "engine, ''",
    "sql, ''",
    "query, sql engine protocol.thin.data",
    "tools, query sql engine protocol.x protocol.frame",
    "frontend, protocol query sql engine",
    "xplugin, frontend protocol query sql engine",
    "thinclient, frontend protocol query sql engine"
  })
  void aModuleUsesOnlyThoseBelowIt(String module, String below) {
    String[] allowed =
        Stream.of((module + " " + below).strip().split(" "))
            .map(name -> "io.rowlock." + name + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("io.rowlock." + module + "..")
        .should()
        .dependOnClassesThat(resideInAPackage("io.rowlock..").and(resideOutsideOfPackages(allowed)))
        .check(CLASSES);
  }

  @Test
  void eachFrontendKnowsOnlyItsOwnWireFormat() {
    noClasses()
        .that()
        .resideInAnyPackage("io.rowlock.xplugin..", "io.rowlock.protocol.x..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.rowlock.protocol.thin..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage("io.rowlock.thinclient..", "io.rowlock.protocol.thin..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.rowlock.protocol.x..")
        .check(CLASSES);
  }

  @Test
  void theEngineAndTheQueryLayerKnowNoNetwork() {
    noClasses()
        .that()
        .resideInAnyPackage("io.rowlock.engine..", "io.rowlock.sql..", "io.rowlock.query..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.netty..", "com.google.protobuf..")
        .check(CLASSES);
  }

  @Test
  void theStoreKnowsNothingOfLocks() {
    noClasses()
        .that()
        .resideInAPackage("io.rowlock.engine..")
        .and()
        .resideOutsideOfPackages("..lock..", "..tx..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.rowlock.engine.lock..", "io.rowlock.engine.tx..")
        .check(CLASSES);
  }

  /** The rest of the store is package-private, or is its insides, so the seam has no way round. */
  @Test
  void onlyTheCommitLogChangesTheStore() {
    String[] insides =
        Stream.of("tree", "log", "page", "checkpoint", "version", "tier")
            .map(name -> "io.rowlock.engine." + name)
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideOutsideOfPackages(insides)
        .and()
        .resideOutsideOfPackage("io.rowlock.engine.store")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(insides)
        .check(CLASSES);
    assertThat(
            CLASSES.getPackage("io.rowlock.engine.store").getClasses().stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(JavaClass::isTopLevelClass)
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(code -> code.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(
                    code ->
                        code.getParameterTypes().stream()
                            .flatMap(type -> type.getAllInvolvedRawTypes().stream())
                            .anyMatch(type -> type.isAssignableTo(Change.class)))
                .map(code -> code.getOwner().getSimpleName() + "." + code.getName()))
        .containsOnly("CommitLog.submit");
  }

  @Test
  void theEngineDoesAllItsIoThroughTheDisk() {
    noClasses()
        .that()
        .resideInAPackage("io.rowlock.engine..")
        .and()
        .resideOutsideOfPackage("io.rowlock.engine.disk")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.nio.channels..")
        .check(CLASSES);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.rowlock.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void eachPackageSaysWhatItIsForAndIsNullMarked() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(".."))) {
      List<Path> packages =
          files
              .filter(
                  file ->
                      file.toString().contains("/src/main/java/")
                          && file.toString().endsWith(".java"))
              .map(Path::getParent)
              .distinct()
              .toList();
      assertThat(packages)
          .isNotEmpty()
          .allSatisfy(
              folder ->
                  assertThat(folder.resolve("package-info.java"))
                      .content()
                      .contains("/**", "@NullMarked"));
    }
  }
}
