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

/** A repository from the cache's index is the one that its metadata gives. */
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
        for (RpmPackage member : repository.packages())
            facts.add(List.of(
                    member.nevra(),
                    member.summary(),
                    member.description(),
                    member.url(),
                    member.license(),
                    member.sourceRpm(),
                    member.repository(),
                    member.location(),
                    member.checksum(),
                    member.fileSize(),
                    member.installedSize(),
                    member.archiveSize(),
                    member.buildTime(),
                    member.data.files(),
                    Stream.of(DependencyKind.values()).map(member::dependencies).toList()));
        return facts;
    }

    private static void assertAnswers(Repository repository) {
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
    void secondLoadUsesWhatTheFirstLeft() throws IOException {
        Path folder = REPO.writeTo(work.resolve("repo"));
        assertAnswers(load(folder));
        List<Object> first = new ArrayList<>();
        for (Path index : indexes()) first.add(identity(index));
        assertThat(first).as("the packages, and the owners of the paths").hasSize(2);
        assertAnswers(load(folder));
        assertThat(facts(load(folder))).isEqualTo(facts(Repository.open(folder)));
        for (Path index : indexes()) assertThat(first).contains(identity(index));
    }

    @Test
    void anyDamageHasTheIndexMadeAgain() throws IOException {
        Path folder = REPO.writeTo(work.resolve("repo"));
        assertAnswers(load(folder));
        for (Path index : indexes()) {
            byte[] sound = Files.readAllBytes(index);
            for (int at = 0; at < sound.length; at += at < 20 ? 1 : 97) {
                for (byte[] damaged : List.of(Bytes.flipped(sound, at, 4), Arrays.copyOf(sound, at))) {
                    Files.delete(index);
                    Files.write(index, damaged);
                    assertAnswers(load(folder));
                    assertThat(index).hasBinaryContent(sound);
                }
            }
        }
    }

    @Test
    void indexOfOtherMetadataIsNotBelieved() throws IOException {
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
    void checksumsLimitsAndSignaturesAreEnforcedAllTheSame() throws IOException {
        Path folder = REPO.writeTo(work.resolve("repo"));
        Files.writeString(folder.resolve("repodata/repomd.xml.asc"), "signature");
        Repository.Loader loader = Repository.loader().cache(work.resolve("cache"));
        assertAnswers(loader.requireSignature((name, data, signature) -> {}).open(folder));
        assertThat(indexes()).as("signed metadata is always parsed").isEmpty();
        load(folder);
        assertThatThrownBy(() -> loader.requireSignature((name, data, signature) -> {
                            throw new IOException("forged");
                        })
                        .open(folder))
                .hasMessage("forged");
        assertThatThrownBy(() -> Repository.loader()
                        .cache(work.resolve("cache"))
                        .limits(Limits.defaults().withMetadataBytes(1000))
                        .open(folder))
                .isInstanceOf(RpmLimitException.class);
        Files.write(folder.resolve("repodata/primary.xml.gz"), new byte[9]);
        assertThatThrownBy(() -> load(folder)).hasMessageContaining("checksum");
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
        assertAnswers(load(REPO.writeTo(work.resolve("repo"))));
    }

    @Test
    void oldIndexesGoWhenANewOneComes() throws IOException {
        load(TestRepo.of("a").writeTo(work.resolve("a")));
        FileTime old = FileTime.from(Instant.now().minus(Duration.ofDays(31)));
        Path stale = Files.setLastModifiedTime(indexes().get(0), old);
        Path other = Files.setLastModifiedTime(Files.writeString(work.resolve("cache/notes"), "mine"), old);
        load(TestRepo.of("b").writeTo(work.resolve("b")));
        assertThat(indexes()).hasSize(1).doesNotContain(stale);
        assertThat(other).exists();
    }

    @Test
    void realRepositoriesGiveTheSamePackagesAndAnswers() throws IOException {
        Path repos = TestData.corpus("../repos");
        try (Stream<Path> folders = Files.list(repos)) {
            for (Path folder : folders.sorted().toList()) {
                Repository parsed = Repository.open(folder);
                Resolver.of(List.of(load(folder)));
                Repository mapped = load(folder);
                assertThat(facts(mapped).equals(facts(parsed)))
                        .as(folder.toString())
                        .isTrue();
                assertThat(someAnswers(mapped)).as(folder.toString()).isEqualTo(someAnswers(parsed));
            }
        }
    }

    private static List<String> someAnswers(Repository repository) {
        Resolver resolver =
                Resolver.builder(List.of(repository)).weakDependencies(true).build();
        List<String> answers = new ArrayList<>();
        for (int i = 0;
                i < repository.packages().size();
                i += 1 + repository.packages().size() / 40) {
            Resolution answer = resolver.install(repository.packages().get(i).name());
            answers.add(answer.packages() + " " + answer.problems());
        }
        return answers;
    }
}
