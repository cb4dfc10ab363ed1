package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.testkit.TestData;

/** Runs the examples of the README and the manual with the built command, and compiles those of the Javadoc. */
@DisabledOnOs(OS.WINDOWS)
class DocsIT {
    private static final List<String> ENTRY_POINTS = List.of(
            "RpmFile",
            "TagSelector",
            "Payload",
            "RpmExtractor",
            "RpmVerifier",
            "Keyring",
            "Evr",
            "PkgGraph",
            "Repository",
            "Resolver",
            "DnfConfig",
            "Downloads",
            "RpmBuilder",
            "Repodata",
            "InstalledSystem",
            "Image");

    @TempDir
    Path work;

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(TestData.root().resolve("docs"))) {
            return Stream.concat(
                            Stream.of("README.md", "CHANGELOG.md", "CONTRIBUTING.md", "SECURITY.md")
                                    .map(TestData.root()::resolve),
                            docs.filter(page -> page.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void examplesPrintWhatThePageShows(Path page) throws IOException {
        assertThat(new ManualPage(page, work, launcher()).check()).isEmpty();
    }

    @Test
    void wrongOutputAndABrokenLinkAreNoticed() throws IOException {
        Path page = Files.writeString(work.resolve("page.md"), """
                [a](#absent)
                ```java
                System.out.println(1);
                ```
                ```text
                2
                ```
                ```console
                $ echo right
                r...t
                $ echo unshown
                ```
                """);
        assertThat(new ManualPage(page, work, launcher()).check()).hasSize(3);
    }

    private static Path launcher() {
        return TestData.root().resolve("rpm-cli/target/rpm4j/bin/rpm4j");
    }

    @Test
    void eachEntryPointAndExportedPackageHasAnExampleThatCompiles() throws IOException {
        Map<String, String> examples = new LinkedHashMap<>();
        List<String> wanted = new ArrayList<>(
                ENTRY_POINTS.stream().map(name -> "_" + name + "_java1").toList());
        for (String module : List.of("core", "verify", "write", "graph", "repo", "installed", "image")) {
            Path sources = TestData.root().resolve("rpm-" + module + "/src/main/java");
            examples.putAll(Examples.inJavadoc(sources));
            Pattern.compile("exports ([\\w.]+);")
                    .matcher(Files.readString(sources.resolve("module-info.java")))
                    .results()
                    .forEach(export -> wanted.add(export.group(1).replace('.', '_') + "_package_info_java1"));
        }
        assertThat(wanted).allMatch(suffix -> examples.keySet().stream().anyMatch(name -> name.endsWith(suffix)));
        assertThat(Examples.compile(examples, work)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"check-upload", "scan-image", "ship-service"})
    void tutorialPrintsWhatItShows(String name) throws IOException {
        assertThat(new ManualPage(TestData.root().resolve("examples/" + name + "/README.md"), work, launcher()).check())
                .isEmpty();
    }
}
