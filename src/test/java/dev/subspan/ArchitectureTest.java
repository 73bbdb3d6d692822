package dev.subspan;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.subspan.engine.StreamModel;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

    private static final List<String> TOP_DOWN = List.of(
            "cli", "service", "kafka", "view", "history", "codec", "config", "sim", "engine", "solver", "score",
            "linalg");
    private static final List<String> LIBRARY = TOP_DOWN.subList(TOP_DOWN.indexOf("engine"), TOP_DOWN.size());

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importUrl(StreamModel.class.getProtectionDomain().getCodeSource().getLocation());

    @Test
    void everyClassIsInAKnownPackage() {
        classes().should().resideInAnyPackage(patterns(TOP_DOWN)).check(PRODUCT);
    }

    @Test
    void aPackageImportsOnlyThoseBelowIt() {
        for (int layer = 1; layer < TOP_DOWN.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(patterns(TOP_DOWN.subList(layer, TOP_DOWN.size())))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(patterns(TOP_DOWN.subList(0, layer)))
                    .check(PRODUCT);
        }
    }

    @Test
    void theLibraryNeedsNoneOfTheProgramsDependencies() {
        classes()
                .that()
                .resideInAnyPackage(patterns(LIBRARY))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.subspan..",
                        "java..",
                        "org.ojalgo..",
                        "net.sf.geographiclib..",
                        "org.bytedeco..",
                        "org.jspecify..")
                .check(PRODUCT);
    }

    @Test
    void eachPartOfTheEngineUsesOnlyThoseBelowIt() {
        List<String> parts = Stream.of(
                        "health", "discover", "segment", "assign", "regime", "describe", "channel", "state")
                .map(part -> "engine." + part)
                .toList();
        for (int part = 1; part < parts.size(); part++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(patterns(parts.subList(part, parts.size())))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(patterns(parts.subList(0, part)))
                    .check(PRODUCT);
        }
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.subspan.engine..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(patterns(parts.subList(0, parts.size() - 1)))
                .check(PRODUCT);
    }

    @Test
    void historyKnowsNoPipelineAndNoModel() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.subspan.history..", "dev.subspan.service.history..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "dev.subspan.service", "dev.subspan.service.pipeline..", "dev.subspan.service.share..")
                .orShould()
                .dependOnClassesThat()
                .areAssignableTo(StreamModel.class)
                .orShould()
                .transitivelyDependOnClassesThat()
                .resideInAPackage("dev.subspan.service.pipeline..")
                .check(PRODUCT);
    }

    @Test
    void theEngineHasNoClockOrThread() {
        noClasses()
                .that()
                .resideInAPackage("dev.subspan.engine..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.time\\..*|java\\.lang\\.Thread|java\\.util\\.concurrent\\.Executor.*")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(PRODUCT);
    }

    private static String[] patterns(List<String> packages) {
        return packages.stream().map(name -> "dev.subspan." + name + "..").toArray(String[]::new);
    }
}
