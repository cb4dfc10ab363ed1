package org.rpm4j.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/org/rpm4j/testkit/"))
            .importPackages("org.rpm4j");

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void hiddenPackagesOfAModuleDoNotUseItsApi() {
        for (String module : List.of("org.rpm4j.repo", "org.rpm4j.scheduler"))
            noClasses()
                    .that()
                    .resideInAPackage(module + ".internal..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(module)
                    .check(PRODUCT);
    }

    @Test
    void apiShowsOnlyItsOwnTypesAndThoseOfTheJdk() {
        List<JavaClass> api = PRODUCT.stream().filter(ArchitectureTest::isApi).toList();
        assertThat(api)
                .extracting(JavaClass::getSimpleName)
                .contains("RpmFile", "RpmVerifier", "PkgGraph", "Resolver", "Scheduler");
        for (JavaClass type : api) {
            assertThat(type.getMembers().stream()
                            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                            .filter(member -> !member.getModifiers().contains(JavaModifier.SYNTHETIC))
                            .flatMap(member -> member.getAllInvolvedRawTypes().stream()))
                    .as(type.getName())
                    .allMatch(shown -> shown.isPrimitive() || shown.getName().startsWith("java.") || isApi(shown));
        }
    }

    private static boolean isApi(JavaClass type) {
        return type.getPackageName().matches("org\\.rpm4j(?!.*\\.internal|\\.cli|\\.service).*")
                && type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(ArchitectureTest::isApi).orElse(true);
    }

    @Test
    void schedulerUsesTheSolverOnlyToResolveBuildRoots() {
        noClasses()
                .that()
                .resideInAPackage("org.rpm4j.scheduler..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.rpm4j.repo.internal.solver")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideInAPackage("org.rpm4j.scheduler..")
                .and()
                .resideOutsideOfPackage("..buildroot")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*BuildRootSolver")
                .check(PRODUCT);
    }
}
