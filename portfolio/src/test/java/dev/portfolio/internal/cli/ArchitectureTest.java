package dev.portfolio.internal.cli;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** What the graph of modules cannot enforce. This module is the only one that sees all the others. */
class ArchitectureTest {
    private static final String INTERNAL = "dev.portfolio.internal.";

    private static final String HEURISTICS = INTERNAL + "heuristics";

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.portfolio");

    @Test
    void noPackagesDependOnEachOther() {
        slices().matching("dev.portfolio.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    /** Every other package under the root is a family, so a new one is covered too. */
    @Test
    void onlyTheHostAndTheExplainerKnowAFamilyOfHeuristics() {
        String[] below = {HEURISTICS, HEURISTICS + ".board..", HEURISTICS + ".settings..", HEURISTICS + ".toolkit.."};
        slices().matching(HEURISTICS + ".(*)..")
                .should()
                .notDependOnEachOther()
                .ignoreDependency(alwaysTrue(), resideInAnyPackage(below))
                .ignoreDependency(resideInAnyPackage(HEURISTICS + ".host..", HEURISTICS + ".explain.."), alwaysTrue())
                .check(PRODUCT);
    }

    @Test
    void theBoardKnowsNothingOfTheSearches() {
        noClasses()
                .that()
                .resideInAPackage(HEURISTICS + ".board..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(HEURISTICS, HEURISTICS + ".toolkit..")
                .check(PRODUCT);
    }

    @Test
    void theRootOfTheHeuristicsHoldsOnlyTheirContract() {
        classes()
                .that()
                .resideInAPackage(HEURISTICS)
                .and()
                .areTopLevelClasses()
                .should()
                .haveNameMatching(".*\\.(Heuristic|HeuristicType|Outcome|Slice|Context)")
                .check(PRODUCT);
    }

    @Test
    void onlyTheCoordinatorAndTheClusterKnowAkka() {
        noClasses()
                .that()
                .resideOutsideOfPackages(INTERNAL + "actors..", INTERNAL + "cluster..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("akka..")
                .check(PRODUCT);
    }

    @Test
    void nothingOutsideTheCoordinatorReachesIntoARun() {
        noClasses()
                .that()
                .resideOutsideOfPackage(INTERNAL + "actors..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        INTERNAL + "actors.run..", INTERNAL + "actors.blackboard..", INTERNAL + "actors.schedule..")
                .check(PRODUCT);
    }

    @Test
    void theCommandsAndTheDaemonNeverSpeakToAWorker() {
        noClasses()
                .that()
                .resideInAnyPackage(INTERNAL + "cli..", INTERNAL + "server..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(INTERNAL + "actors.pool..", INTERNAL + "worker.wire..")
                .check(PRODUCT);
    }
}
