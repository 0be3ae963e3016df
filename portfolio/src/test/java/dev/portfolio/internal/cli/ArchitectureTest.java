package dev.portfolio.internal.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** What the graph of modules cannot enforce. This module is the only one that sees all the others. */
class ArchitectureTest {
    private static final String INTERNAL = "dev.portfolio.internal.";

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.portfolio");

    @Test
    void noPackagesDependOnEachOther() {
        slices().matching("dev.portfolio.(**)").should().beFreeOfCycles().check(PRODUCT);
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
