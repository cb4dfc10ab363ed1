package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.testkit.Run;
import org.rpm4j.write.RpmBuilder;

class CatalogConfigurationTest {
    @TempDir
    Path work;

    @Test
    void optionsOfARepoFileSurviveAnUpdateOrAreNamed() throws IOException {
        Path packages = Files.createDirectory(work.resolve("packages"));
        RpmBuilder.of("kept", "1", "1").writeTo(packages);
        RpmBuilder.of("excluded", "1", "1").writeTo(packages);
        assertThat(Cli.run(List.of("createrepo", packages)).status()).isZero();
        String section = "\nbaseurl=" + packages.toUri() + "\nexclude=excluded\n";
        Path file = Files.writeString(work.resolve("a.repo"), "[a]" + section + "[b]" + section + "priority=1\n");
        Path catalog = work.resolve("catalog.db");
        assertThat(Cli.run(List.of("catalog", "add", "a", file, "--catalog", catalog))
                        .status())
                .isZero();
        assertThat(Cli.run(List.of("catalog", "update", "--catalog", catalog)).status())
                .isZero();
        Run listed = Cli.run(List.of("list", "--catalog", catalog));
        assertThat(listed.out()).contains("kept").doesNotContain("excluded");
        assertThat(listed.err()).contains("differ in priority");
    }
}
