package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.repo.Advisories;
import org.rpm4j.repo.Advisory;
import org.rpm4j.repo.Repodata;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.write.RpmBuilder;

class CachedDocumentsTest {
    @TempDir
    Path work;

    @Test
    void streamsGroupsAndAdvisoriesAreTheSameFromTheCache() throws IOException {
        Path repo = work.resolve("repo");
        for (String version : List.of("1", "2", "3"))
            RpmBuilder.of("a", version, "1").writeTo(repo);
        Repodata.of(repo)
                .modules(
                        Files.writeString(
                                work.resolve("m.yaml"),
                                "document: modulemd\ndata: {name: m, stream: s, artifacts: {rpms: ['a-0:2-1.noarch']}}\n---\ndocument: modulemd-defaults\ndata: {module: m, stream: s}\n"))
                .groups(
                        Files.writeString(
                                work.resolve("g.xml"),
                                "<comps><group><id>g</id><packagelist><packagereq>a</packagereq></packagelist></group></comps>"))
                .advisories(
                        Files.writeString(
                                work.resolve("u.xml"),
                                "<updates><update type='security'><id>U</id><title>CVE-2020-1234</title><issued date='86400'/><pkglist><collection><package name='a' version='2' release='1' arch='noarch'/></collection></pkglist></update></updates>"))
                .write();
        for (int run = 0; run < 2; run++) {
            List<Repository> loaded =
                    List.of(Repository.loader().cache(work.resolve("cache")).open(repo));
            assertThat(Resolver.of(loaded).install("@g").packages().toString()).isEqualTo("[a-2-1.noarch]");
            Advisory advisory = Advisories.of(loaded).all().get(0);
            assertThat(List.of(advisory.id(), advisory.cves(), advisory.issued().orElseThrow(), advisory.packages())
                            .toString())
                    .isEqualTo("[U, [CVE-2020-1234], 1970-01-02T00:00:00Z, [a-2-1.noarch]]");
        }
        try (Stream<Path> files = Files.list(work.resolve("cache"))) {
            assertThat(files).as("packages, streams, groups and advisories").hasSize(4);
        }
    }
}
