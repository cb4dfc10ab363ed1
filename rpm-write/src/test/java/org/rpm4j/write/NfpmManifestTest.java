package org.rpm4j.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.header.Tag;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.metadata.ChangelogEntry;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.RpmMetadata;

/** The expectations are those of nfpm's configuration reference and source. */
@DisabledOnOs(OS.WINDOWS)
class NfpmManifestTest {
    @TempDir
    Path work;

    private Path file(String name, String permissions) throws IOException {
        assumeTrue(work.getFileSystem().supportedFileAttributeViews().contains("posix"));
        Path file = work.resolve(name);
        Files.createDirectories(file.resolveSibling(""));
        return Files.setPosixFilePermissions(
                Files.writeString(file, name), PosixFilePermissions.fromString(permissions));
    }

    private RpmMetadata pack(String yaml) throws IOException {
        Path manifest = Files.writeString(work.resolve("nfpm.yaml"), "name: demo\n" + yaml);
        try (RpmFile rpm = RpmFile.open(NfpmManifest.read(manifest, work, Map.of("V", "value"))
                .builder()
                .writeTo(work.resolve("out")))) {
            return rpm;
        }
    }

    private List<String> files(String yaml) throws IOException {
        return pack("version: 1\n" + yaml).files().stream()
                .map(file -> file.path() + " " + Integer.toOctalString(file.mode()) + " " + file.flags())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "depends: , contents: , umask: ",
                "depends: [], contents: [], umask: 0",
                "depends: [$UNSET, null]"
            })
    void emptyOverrideChangesNothing(String override) throws IOException {
        file("a", "rw-rw-rw-");
        RpmMetadata rpm =
                pack("version: 1\numask: 027\ndepends: [bash]\ncontents: [{src: a, dst: /a}]\noverrides: {rpm: {"
                        + override + "}}");
        assertThat(rpm.requires()).extracting(Dependency::name).contains("bash");
        assertThat(rpm.files()).extracting(FileInfo::mode).containsExactly(0100640);
    }

    @Test
    void treeKeepsItsModesLessTheUmaskAndFlagsOnlyItsRegularFiles() throws IOException {
        Path secret = file("t/etc/app/secret", "rw-------");
        file("t/etc/app/open", "rw-rw-rw-");
        Files.createSymbolicLink(secret.resolveSibling("link"), Path.of("open"));
        Files.setPosixFilePermissions(secret.resolveSibling(""), PosixFilePermissions.fromString("rwx------"));
        assertThat(files("contents: [{src: t, dst: /, type: config|noreplace|tree}]"))
                .containsExactly(
                        "/etc/app 40700 0",
                        "/etc/app/link 120777 0",
                        "/etc/app/open 100664 17",
                        "/etc/app/secret 100600 17");
        assertThat(files("contents: [{src: t/etc/app, dst: /opt/a/, type: tree, file_info: {mode: 0750}}]"))
                .containsExactly(
                        "/opt/a 40750 0", "/opt/a/link 120777 0", "/opt/a/open 100750 0", "/opt/a/secret 100750 0");
        assertThat(
                        files(
                                "contents: [{src: t/etc/app, dst: /d, type: dir}, {src: t/etc/app/open, dst: /e, file_info: {mode: 0}}]"))
                .containsExactly("/d 40700 0", "/e 100664 0");
    }

    @Test
    void linkToALicenceIsFollowedAndAnotherLinkIsKept() throws IOException {
        Files.createSymbolicLink(work.resolve("link"), file("text", "rw-r--r--"));
        assertThat(files("""
                contents:
                  - {src: link, dst: /a, type: licence}
                  - {src: link, dst: /b, type: config}
                  - {src: text, dst: /c, type: readme}
                  - {src: /x, dst: /d, type: symlink}
                  - {dst: /e, type: ghost}
                  - {src: " text", dst: /f/$V, type: config|missingok, expand: true}
                """))
                .containsExactly(
                        "/a 100644 128",
                        "/b 120777 0",
                        "/c 100644 256",
                        "/d 120777 0",
                        "/e 100644 64",
                        "/f/value 100644 9");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            lib; /x; /x/a.so /x/c.txt /x/sub/b.so
            lib/; /x/; /x/a.so /x/b.so /x/c.txt
            lib/*.so; /x; /x/a.so
            lib/s*; /x; /x/b.so
            lib/**/*.{so,a}; /x; /x/a.so /x/sub/b.so
            """)
    void sourceIsAFolderOrAPattern(String source, String target, String paths) throws IOException {
        for (String name : List.of("lib/a.so", "lib/sub/b.so", "lib/c.txt")) file(name, "rw-r--r--");
        assertThat(pack("version: 1\ncontents: [{src: '" + source + "', dst: " + target + "}]")
                        .files())
                .extracting(FileInfo::path)
                .containsExactly(paths.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource({"2024.01.05,2024.1.5", "v1,1.0.0", "0.0.10,0.0.10", "1.2.3.4,1.2.3.4", "1.00-rc.1,1.0.0~rc.1"})
    void versionIsReadAsSemanticIfItCanBe(String written, String meant) throws IOException {
        assertThat(pack("version: " + written).evr().version()).isEqualTo(meant);
    }

    @Test
    void descriptiveKeysScriptsAndTheChangelogArrive() throws IOException {
        Files.writeString(work.resolve("post.sh"), "echo post\n");
        Files.writeString(work.resolve("log.yaml"), """
                - {semver: 1.0.0, date: 2020-01-02T03:04:05Z, packager: Me, changes: [{note: "one\\n\\nmore"}, {note: two}]}
                """);
        RpmMetadata rpm = pack("""
                version: 1
                epoch: 010
                arch: arm6
                vendor: $V
                maintainer: Me
                changelog: log.yaml
                depends: [bash>=4, "font(:lang=en)", "perl(A)>1"]
                scripts: {postinstall: absent.sh}
                overrides: {rpm: {scripts: {postinstall: post.sh}}, msi: {}}
                rpm: {summary: Prints $V, compression: "gzip:-1"}
                """);
        assertThat(rpm.nevra()).hasToString("demo-10:1.0.0-1.armv6hl");
        assertThat(List.of(rpm.vendor(), rpm.packager(), rpm.summary()))
                .map(Optional::orElseThrow)
                .containsExactly("value", "Me", "Prints $V");
        assertThat(rpm.requires()).map(Dependency::toString).contains("bash >= 4", "font(:lang=en)", "perl(A) > 1");
        assertThat(rpm.header().get(Tag.POST_IN)).contains("echo post");
        assertThat(rpm.changelog())
                .containsExactly(
                        new ChangelogEntry(Instant.parse("2020-01-02T03:04:05Z"), "Me - 1.0.0", "- one\nmore\n- two"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            arch: $UNSET; arch has a variable that is not set
            arch: x86-64; the architecture "x86-64"
            release: a-b; the release "a-b"
            epoch: -1; epoch must be a number
            mtime: 1960-01-01; cannot hold the time
            version_schema: x; must be semver or none
            vendor: [a]; vendor must be text
            depends: ["a, b"]; a, b
            rpm: {compression: lzma}; not "lzma"
            rpm: {compression: "gzip:0"}; no level 0
            rpm: {prefixes: [usr]}; the path "usr"
            contents: [{dst: /a, type: dir|ghost}]; is unknown
            contents: [{dst: /a, type: dir, packager: RPM}]; is unknown
            contents: [{dst: /a/../b, type: dir}]; the path "/a/../b"
            contents: [{dst: /a, type: dir, file_info: {mode: 755}}]; write 0755
            contents: [{dst: /a, type: dir, file_info: {mode: 077777}}]; a mode is from 0
            contents: [{dst: /a, src: "[a"}]; is malformed
            contents: [{dst: /a, src: absent, type: tree}]; is not a directory
            """)
    void badValueIsRefusedWithItsLine(String line, String cause) {
        assertThatThrownBy(() -> pack("version: 1\n" + line))
                .isInstanceOf(RpmFormatException.class)
                .hasMessageContainingAll("nfpm.yaml at line 3: ", cause)
                .hasMessageNotContaining("\n");
        assertThat(work.resolve("out")).doesNotExist();
    }
}
