package org.rpm4j.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.RpmFile;
import org.rpm4j.metadata.FileInfo;

class TreeRulesTest {
    @TempDir
    Path work;

    private final RpmBuilder builder = RpmBuilder.of("p", "1", "1");

    private Path tree(String name, String... files) throws IOException {
        for (String file : files) {
            Path path = work.resolve(name).resolve(file);
            Files.createDirectories(path.getParent());
            Files.writeString(path, "x");
        }
        return work.resolve(name);
    }

    private List<String> listing() throws IOException {
        try (RpmFile rpm = RpmFile.open(builder.writeTo(work))) {
            return rpm.files().stream()
                    .map(file -> file.path() + " " + Integer.toOctalString(file.mode() & 07777))
                    .toList();
        }
    }

    @Test
    void singlePathOverridesATreeAndDirectoriesMerge() throws IOException {
        builder.addFile("/opt/a/conf/x", new byte[0], file -> file.mode(0600))
                .addTree("/opt/a", tree("one", "conf/x"))
                .addTree("/opt/a", tree("two", "conf/y"))
                .addFolder("/opt/a", file -> file.mode(0700));
        assertThat(listing())
                .containsExactly("/opt/a 700", "/opt/a/conf 755", "/opt/a/conf/x 600", "/opt/a/conf/y 644");
    }

    @Test
    void treesThatDisagreeAreRefused() throws IOException {
        builder.addTree("/opt/a", tree("one", "x")).addTree("/opt/a", tree("two", "y"), file -> file.folderMode(0700));
        assertThatThrownBy(this::listing).hasMessageContaining("/opt/a is in the package twice, with different modes");
    }

    @Test
    void patternsSelectAsInAnt() throws IOException {
        builder.addTree(
                "/opt/a",
                tree("one", "a.jar", "lib/b.jar", "lib/old/c.jar", "doc/d.txt"),
                file -> file.include("**/*.jar", "*.so").exclude("lib/old"));
        assertThat(listing())
                .containsExactly("/opt/a 755", "/opt/a/a.jar 644", "/opt/a/lib 755", "/opt/a/lib/b.jar 644");
        assertThat(builder.warnings()).singleElement().asString().contains("*.so");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void privateSourceDoesNotBecomePublicSilently() throws IOException {
        Path secret = Files.setPosixFilePermissions(
                tree("one", "key").resolve("key"), PosixFilePermissions.fromString("rw-------"));
        builder.addFile("/etc/key", secret).writeTo(work);
        assertThat(builder.warnings()).singleElement().asString().contains("0644", "0600");
    }

    @Test
    void patternOverridesTheWholeTree() throws IOException {
        Path tree = tree("one", "a.sh", "b.txt");
        builder.addTree("/opt/a", tree, file -> file.include("*.sh").mode(0700))
                .addTree("/opt/a", tree, file -> file.folderMode(0750));
        assertThat(listing()).containsExactly("/opt/a 750", "/opt/a/a.sh 700", "/opt/a/b.txt 644");
    }

    @Test
    void likelyMistakesAreNamed() throws IOException {
        builder.arch("arm64")
                .addSymlink("/usr/bin", "x")
                .addTree("/opt/a", tree("one", ".git/config"))
                .writeTo(work);
        assertThat(builder.warnings().toString())
                .contains("arm64", "/usr/bin is a directory", "/opt/a/.git is packaged");
    }

    @Test
    void wildcardDoesNotReachIntoTheDirectoriesThatItMatches() throws IOException {
        Path tree = tree("one", "a", "lib/b", "lib/ext/c", "logs/d");
        builder.addTree("/opt/in", tree, file -> file.include("*", "lib/*").withoutFolders())
                .addTree(
                        "/opt/out",
                        tree,
                        file -> file.exclude("**/log*", "lib/*", "a").withoutFolders())
                .addTree("/opt/slash", tree, file -> file.include("lo*/").withoutFolders());
        assertThat(listing())
                .containsExactly(
                        "/opt/in/a 644",
                        "/opt/in/lib/b 644",
                        "/opt/out/lib/ext/c 644",
                        "/opt/out/logs/d 644",
                        "/opt/slash/logs/d 644");
    }

    @Test
    void directoryIsNeverConfiguration() throws IOException {
        builder.addFolder("/etc/a", FileOptions::noReplace)
                .addTree("/etc/b", tree("one", "sub/f"), FileOptions::config);
        try (RpmFile rpm = RpmFile.open(builder.writeTo(work.resolve("out")))) {
            assertThat(rpm.files())
                    .filteredOn(FileInfo::isConfig)
                    .extracting(FileInfo::path)
                    .containsExactly("/etc/b/sub/f");
        }
    }
}
