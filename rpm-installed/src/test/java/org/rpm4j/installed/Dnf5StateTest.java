package org.rpm4j.installed;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.input.Limits;
import org.rpm4j.installed.internal.database.InstallReasons;
import org.rpm4j.installed.internal.files.DirectoryFiles;

class Dnf5StateTest {
    @Test
    void membersOfAnInstalledGroupAreNotUnusedDependencies(@TempDir Path work) throws IOException {
        Path packages = Files.writeString(
                work.resolve("packages.toml"),
                "[packages]\n\"a.noarch\" = {reason = \"Dependency\"}\n\"b.c.noarch\" = {reason = \"Dependency\"}\n");
        Files.writeString(work.resolve("groups.toml"), "[groups.core]\npackages = [\n\"b.c\",\n]\n");
        DirectoryFiles files = new DirectoryFiles(work, Limits.defaults());
        assertThat(InstallReasons.fromState(
                        files.find("/" + packages.getFileName()).orElseThrow(), files.find("/groups.toml")))
                .containsExactly("a.noarch");
    }
}
