package io.rowlock.server;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.rowlock.engine.store.Change;
import io.rowlock.query.database.Databases;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.modify.Changes;
import io.rowlock.query.plan.ImplicitView;
import io.rowlock.query.plan.RecentHashes;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.session.SessionStatements;
import io.rowlock.query.system.SystemTables;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.sql.error.ErrorCode;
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
    "frontend, protocol.frame query sql engine",
    "xplugin, frontend protocol.frame protocol.x query sql engine",
    "classic, frontend protocol.frame protocol.classic query sql engine",
    "thinclient, frontend protocol.frame protocol.thin query sql engine"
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
  void noWireFormatKnowsAnother() {
    slices()
        .matching("io.rowlock.protocol.(*)..")
        .should()
        .notDependOnEachOther()
        .ignoreDependency(
            DescribedPredicate.alwaysTrue(), resideInAPackage("io.rowlock.protocol.frame"))
        .check(CLASSES);
  }

  /**
   * Of the other packages it may name only the errors, and a few types that results and views are
   * described with.
   */
  @ParameterizedTest
  @CsvSource({
    "frontend, account result session variable",
    "xplugin, access account catalog database ddl prepared result session variable",
    "classic, access account catalog database prepared result session variable",
    "thinclient, access account catalog database ddl prepared result session variable table layout object"
  })
  void aFrontendSeesOnlyItsPartOfTheQueryLayer(String module, String packages) {
    String[] allowed =
        Stream.of(packages.split(" "))
            .map(name -> "io.rowlock.query." + name)
            .toArray(String[]::new);
    DescribedPredicate<JavaClass> surface =
        resideInAnyPackage(allowed)
            .and(not(belongToAnyOf(SessionStatements.class, Databases.class)))
            .or(assignableTo(ErrorCode.class))
            .or(
                belongToAnyOf(
                    Failures.class,
                    Changes.class,
                    ResultColumn.class,
                    QuietEnvironment.class,
                    ImplicitView.class,
                    RecentHashes.class,
                    SystemTables.class));
    noClasses()
        .that()
        .resideInAPackage("io.rowlock." + module + "..")
        .should()
        .dependOnClassesThat(resideInAPackage("io.rowlock.query..").and(not(surface)))
        .check(CLASSES);
  }

  @Test
  void noFutureIsDroppedButThroughDetach() {
    // The client has no log, and no engine to take that method from.
    assertThat(
            CLASSES.that(resideOutsideOfPackages("io.rowlock.client")).stream()
                .flatMap(type -> DroppedFutures.in(type).stream()))
        .containsExactly("Futures.detach");
  }

  @Test
  void noTwoClassesHaveOneName() throws IOException {
    assertThat(
            mainSources().stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> !name.equals("package-info.java")))
        .doesNotHaveDuplicates();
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
    assertThat(mainSources().stream().map(Path::getParent).distinct())
        .isNotEmpty()
        .allSatisfy(
            folder ->
                assertThat(folder.resolve("package-info.java"))
                    .content()
                    .contains("/**", "@NullMarked"));
  }

  /** Of every module, also those that this one does not depend on. */
  private static List<Path> mainSources() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(".."))) {
      return files
          .filter(
              file ->
                  file.toString().contains("/src/main/java/") && file.toString().endsWith(".java"))
          .toList();
    }
  }
}
