package org.rpm4j.bench;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestRepo;

/** The files to measure on: those that the caller named, and seeded, generated ones for the rest. */
final class Inputs implements Closeable {
    static final List<String> NAMES = List.of(
            "packages",
            "keys",
            "huge",
            "primary",
            "specs",
            "prebuilt",
            "database",
            "image",
            "baseos",
            "appstream",
            "closed");

    final Path scratch = Files.createTempDirectory("rpm4j-bench");
    private final Map<String, Path> paths;

    @FunctionalInterface
    interface Generator {
        void write(Path directory) throws IOException;
    }

    Inputs(Map<String, Path> given) throws IOException {
        paths = new HashMap<>(given);
    }

    Optional<Path> given(String name) {
        return Optional.ofNullable(paths.get(name));
    }

    /** Returns a directory of ordinary packages. */
    Path packages() throws IOException {
        return directory("packages", directory -> {
            Random random = new Random(1);
            for (int i = 0; i < 120; i++)
                sample("package" + i, 1 + random.nextInt(150), random).writeTo(directory);
        });
    }

    /** Returns a directory with a package whose header is about a megabyte. */
    Path huge() throws IOException {
        return directory(
                "huge", directory -> sample("huge", 8000, new Random(2)).writeTo(directory));
    }

    /** Returns a repository's primary.xml.gz. */
    Path primary() throws IOException {
        Path known = paths.get("primary");
        return known != null
                ? known
                : directory("repo", TestRepo.generated(15_000)::writeTo).resolve("repodata/primary.xml.gz");
    }

    Path directory(String name, Generator generator) throws IOException {
        Path known = paths.get(name);
        if (known != null) return known;
        Path directory = Files.createDirectory(scratch.resolve(name));
        generator.write(directory);
        paths.put(name, directory);
        return directory;
    }

    private static TestPackage sample(String name, int files, Random random) {
        TestPackage sample = TestPackage.named(name)
                .version(random.nextInt(9) + "." + random.nextInt(30) + "." + random.nextInt(200));
        for (int i = 0; i < files; i++) {
            String content = random.ints(random.nextInt(400), 0, 1000)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining(" "));
            sample.files(TestFile.regular("/usr/share/" + name + "/part" + (i / 20) + "/file" + i, content));
        }
        for (int i = 0; i < 15; i++)
            sample.requires("library" + i + " >= " + random.nextInt(5) + "." + random.nextInt(20));
        return sample;
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(scratch)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) Files.delete(file);
        }
    }
}
