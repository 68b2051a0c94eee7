package io.phaseway.deploy;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.phaseway.solver.internal.forecast.Drive;
import io.phaseway.solver.internal.forecast.Forecaster;
import io.phaseway.solver.internal.forecast.RouteMoments;
import io.phaseway.solver.internal.forecast.RouteTotals;
import io.phaseway.solver.internal.policy.MeanTree;
import io.phaseway.solver.internal.policy.Policy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> MODULES =
      List.of("network", "fitting", "solver", "streams", "advisor", "simulators", "deploy");
  private static final String[] CORE = packages(MODULES.subList(0, 3));
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.phaseway");

  private static String[] packages(List<String> modules) {
    return modules.stream().map(module -> "io.phaseway." + module + "..").toArray(String[]::new);
  }

  @Test
  void aModuleDependsOnlyOnThoseAboveIt() {
    for (int k = 1; k < MODULES.size(); k++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(MODULES.subList(0, k)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(MODULES.subList(k, MODULES.size())))
          .check(CLASSES);
    }
  }

  @Test
  void theSolverHasNoCycleOfPackages() {
    slices().matching("io.phaseway.solver.internal.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void everyForecastComesFromThePlanner() {
    String solver = "io.phaseway.solver.internal.";
    noClasses()
        .that()
        .resideOutsideOfPackages(solver + "plan", solver + "forecast")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Forecaster.class, RouteTotals.class)
        .check(CLASSES);
    // Others solve and carry policies, but only the planner reads one.
    noClasses()
        .that()
        .resideOutsideOfPackages(solver + "plan", solver + "policy")
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "reads a policy's values",
                call ->
                    call.getTargetOwner().isEquivalentTo(Policy.class)
                        && Set.of("onTime", "expectedS").contains(call.getName())))
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage(
            "io.phaseway.solver",
            solver + "guide",
            solver + "query",
            "..backtest",
            "io.phaseway.advisor..",
            "io.phaseway.deploy..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(MeanTree.class, Drive.class, RouteMoments.class)
        .check(CLASSES);
  }

  @Test
  void noNameIsUsedTwice() {
    assertThat(
            CLASSES.stream()
                .filter(type -> type.isTopLevelClass() && type.getName().matches("[\\w.]+"))
                .map(JavaClass::getSimpleName))
        .doesNotHaveDuplicates();
  }

  @Test
  void theCoreKnowsNothingOfKafkaOrMicronaut() {
    noClasses()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "kafka..", "io.micronaut..")
        .check(CLASSES);
  }

  @Test
  void theCoreNeverReadsTheWallClock() {
    noClasses()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "reads a clock",
                access -> {
                  String owner = access.getTargetOwner().getName();
                  return owner.equals(Clock.class.getName())
                      || (owner.startsWith("java.time.") && access.getName().equals("now"))
                      || (owner.equals("java.lang.System")
                          && Set.of("currentTimeMillis", "nanoTime").contains(access.getName()));
                }))
        .check(CLASSES);
  }

  @Test
  void theLibraryApiIsTheDocumentedTypes() throws IOException {
    String manual =
        Files.readString(Path.of(System.getProperty("phaseway.root"), "docs", "library.md"));
    List<String> offered =
        CLASSES.stream()
            .filter(
                type ->
                    type.getModifiers().contains(JavaModifier.PUBLIC)
                        && !type.getPackageName().contains(".internal"))
            .map(JavaClass::getName)
            .sorted()
            .toList();
    assertThat(offered)
        .isEqualTo(
            Pattern.compile("(?m)^\\| `(io\\.phaseway[\\w.$]+)`")
                .matcher(manual)
                .results()
                .map(row -> row.group(1))
                .sorted()
                .toList());
  }
}
