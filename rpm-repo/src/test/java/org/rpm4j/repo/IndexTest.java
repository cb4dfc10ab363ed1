package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;

/** Checks that a repository loaded from a cached index matches the one parsed from its metadata. */
class IndexTest {
    private static final TestRepo REPO = TestRepo.of(
            "app; requires: /usr/share/data, /usr/bin/tool, (lib >= 2 or x), Aa; recommends: wish",
            "app.src; requires: lib",
            "lib-2; provides: Aa = 01",
            "tool; files: /usr/bin/tool; provides: BB",
            "data; files: /usr/share/data",
            "old",
            "new; obsoletes: old < 2",
            "extra; supplements: app");

    @TempDir
    Path work;

    private Repository load(Path source) throws IOException {
        return Repository.loader().cache(work.resolve("cache")).open(source);
    }

    private List<Path> indexes() throws IOException {
        if (!Files.isDirectory(work.resolve("cache"))) return List.of();
        try (Stream<Path> files = Files.list(work.resolve("cache"))) {
            return files.filter(file -> file.toString().endsWith("-index"))
                    .sorted()
                    .toList();
        }
    }

    private static Object identity(Path file) throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    }

    private static List<Object> facts(Repository repository) {
        List<Object> facts = new ArrayList<>(repository.warnings());
        for (RpmPackage pkg : repository.packages())
            facts.add(List.of(
                    pkg.nevra(),
                    pkg.summary(),
                    pkg.description(),
                    pkg.url(),
                    pkg.license(),
                    pkg.sourceRpm(),
                    pkg.repository(),
                    pkg.location(),
                    pkg.checksum(),
                    pkg.fileSize(),
                    pkg.installedSize(),
                    pkg.archiveSize(),
                    pkg.buildTime(),
                    pkg.data.files(),
                    Stream.of(DependencyKind.values()).map(pkg::dependencies).toList()));
        return facts;
    }

    private static void assertResults(Repository repository) {
        Resolver resolver =
                Resolver.builder(List.of(repository)).weakDependencies(true).build();
        assertThat(Repos.brief(resolver.install("app")))
                .containsExactlyInAnyOrder("app", "lib-2", "tool", "data", "extra");
        assertThat(Repos.brief(resolver.install("old"))).containsExactly("new");
        // The two names have one hash.
        assertThat(Repos.brief(resolver.providers(Dependency.named("BB")))).containsExactly("tool");
        assertThat(Repos.brief(resolver.providers(Dependency.parse("data = 1-1"))))
                .containsExactly("data");
    }

    @Test
    void secondLoadUsesTheCachedIndex() throws IOException {
        Path directory = REPO.writeTo(work.resolve("repo"));
        assertResults(load(directory));
        List<Object> first = new ArrayList<>();
        for (Path index : indexes()) first.add(identity(index));
        assertThat(first).as("the packages, and the owners of the paths").hasSize(2);
        assertResults(load(directory));
        assertThat(facts(load(directory))).isEqualTo(facts(Repository.open(directory)));
        for (Path index : indexes()) assertThat(first).contains(identity(index));
    }

    @Test
    void damagedIndexIsRebuilt() throws IOException {
        Path directory = REPO.writeTo(work.resolve("repo"));
        assertResults(load(directory));
        for (Path index : indexes()) {
            byte[] sound = Files.readAllBytes(index);
            for (int at = 0; at < sound.length; at += at < 20 ? 1 : 97) {
                for (byte[] damaged : List.of(Bytes.flipped(sound, at, 4), Arrays.copyOf(sound, at))) {
                    Files.delete(index);
                    Files.write(index, damaged);
                    assertResults(load(directory));
                    assertThat(index).hasBinaryContent(sound);
                }
            }
        }
    }

    @Test
    void indexOfOtherMetadataIsIgnored() throws IOException {
        Path primary =
                Files.writeString(work.resolve("primary.xml"), TestRepo.of("a").primaryXml());
        load(primary);
        Path first = indexes().get(0);
        FileTime time = Files.getLastModifiedTime(primary);
        Files.setLastModifiedTime(Files.writeString(primary, TestRepo.of("b").primaryXml()), time);
        assertThat(Repos.brief(load(primary).packages())).containsExactly("b");
        for (Path index : indexes()) Files.copy(first, index, StandardCopyOption.REPLACE_EXISTING);
        assertThat(Repos.brief(load(primary).packages())).containsExactly("b");
    }

    @Test
    void checksumsLimitsAndSignaturesAreStillEnforced() throws IOException {
        Path directory = REPO.writeTo(work.resolve("repo"));
        Files.writeString(directory.resolve("repodata/repomd.xml.asc"), "signature");
        Repository.Loader loader = Repository.loader().cache(work.resolve("cache"));
        assertResults(loader.requireSignature((name, data, signature) -> {}).open(directory));
        assertThat(indexes()).as("signed metadata is always parsed").isEmpty();
        load(directory);
        assertThatThrownBy(() -> loader.requireSignature((name, data, signature) -> {
                            throw new IOException("forged");
                        })
                        .open(directory))
                .hasMessage("forged");
        assertThatThrownBy(() -> Repository.loader()
                        .cache(work.resolve("cache"))
                        .limits(Limits.defaults().withMetadataBytes(1000))
                        .open(directory))
                .isInstanceOf(RpmLimitException.class);
        Files.write(directory.resolve("repodata/primary.xml.gz"), new byte[9]);
        assertThatThrownBy(() -> load(directory)).hasMessageContaining("checksum");
    }

    @Test
    void copyElsewhereSharesTheIndexAndHasItsOwnLocationsAndWarnings() throws IOException {
        String xml = REPO.primaryXml().replace("\"old-1", "\"../old-1");
        for (String name : List.of("one", "two")) {
            Path primary =
                    Files.writeString(Files.createDirectory(work.resolve(name)).resolve("primary.xml"), xml);
            assertThat(load(primary).warnings()).singleElement().asString().contains(name, "leads out");
            assertThat(facts(load(primary))).isEqualTo(facts(Repository.open(primary)));
        }
        assertThat(indexes()).hasSize(1);
    }

    @Test
    void cacheThatCannotBeWrittenOnlyCostsTime() throws IOException {
        Files.writeString(work.resolve("cache"), "a file");
        assertResults(load(REPO.writeTo(work.resolve("repo"))));
    }

    @Test
    void oldIndexesAreDeletedWhenANewOneIsWritten() throws IOException {
        load(TestRepo.of("a").writeTo(work.resolve("a")));
        FileTime old = FileTime.from(Instant.now().minus(Duration.ofDays(31)));
        Path stale = Files.setLastModifiedTime(indexes().get(0), old);
        Path other = Files.setLastModifiedTime(Files.writeString(work.resolve("cache/notes"), "mine"), old);
        load(TestRepo.of("b").writeTo(work.resolve("b")));
        assertThat(indexes()).hasSize(1).doesNotContain(stale);
        assertThat(other).exists();
    }

    @Test
    void realRepositoriesGiveTheSamePackagesAndResults() throws IOException {
        Path repos = TestData.corpus("../repos");
        try (Stream<Path> directories = Files.list(repos)) {
            for (Path directory : directories.sorted().toList()) {
                Repository parsed = Repository.open(directory);
                Resolver.of(List.of(load(directory)));
                Repository mapped = load(directory);
                assertThat(facts(mapped).equals(facts(parsed)))
                        .as(directory.toString())
                        .isTrue();
                assertThat(sampleResults(mapped)).as(directory.toString()).isEqualTo(sampleResults(parsed));
            }
        }
    }

    private static List<String> sampleResults(Repository repository) {
        Resolver resolver =
                Resolver.builder(List.of(repository)).weakDependencies(true).build();
        List<String> results = new ArrayList<>();
        for (int i = 0;
                i < repository.packages().size();
                i += 1 + repository.packages().size() / 40) {
            Resolution result = resolver.install(repository.packages().get(i).name());
            results.add(result.packages() + " " + result.problems());
        }
        return results;
    }

    @Test
    void signedMetadataUsesOnlyIndexesSealedWithTheSecret() throws IOException {
        Path directory = REPO.writeTo(work.resolve("repo"));
        Files.writeString(directory.resolve("repodata/repomd.xml.asc"), "signature");
        Repository.Loader loader = Repository.loader()
                .cache(work.resolve("cache"))
                .requireSignature((name, data, signature) -> {})
                .indexSecret(new byte[32]);
        assertResults(loader.open(directory));
        Path index = indexes().get(0);
        Object first = identity(index);
        byte[] sealed = Files.readAllBytes(index);
        assertResults(loader.open(directory));
        assertThat(identity(index)).isEqualTo(first);
        assertResults(loader.indexSecret(Bytes.flipped(new byte[32], 0, 1)).open(directory));
        assertThat(Files.readAllBytes(index))
                .as("an index under another secret is rebuilt")
                .isNotEqualTo(sealed);
    }
}
