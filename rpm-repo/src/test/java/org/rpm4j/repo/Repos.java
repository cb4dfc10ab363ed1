package org.rpm4j.repo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.rpm4j.testkit.TestRepo;

/** Makes resolvers from the descriptions that {@link TestRepo} takes. */
final class Repos {
    private Repos() {}

    static Repository of(String name, String... packages) throws IOException {
        Path primary = Files.createTempFile("rpm4j", "-primary.xml");
        try {
            return Repository.loader()
                    .name(name)
                    .open(Files.writeString(primary, TestRepo.of(packages).primaryXml()));
        } finally {
            Files.delete(primary);
        }
    }

    static Resolver.Builder builder(String... packages) throws IOException {
        return Resolver.builder(List.of(of("repo", packages))).arch("x86_64");
    }

    static Resolver resolver(String... packages) throws IOException {
        return builder(packages).build();
    }

    /** Returns packages in the short form that describes them. */
    static List<String> brief(Collection<RpmPackage> packages) {
        return packages.stream()
                .map(pkg ->
                        pkg.toString().replace("-1.", ".").replace("-1.", ".").replace(".x86_64", ""))
                .toList();
    }

    static List<String> brief(Resolution result) {
        return brief(result.packages());
    }
}
