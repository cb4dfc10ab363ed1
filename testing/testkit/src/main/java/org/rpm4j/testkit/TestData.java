package org.rpm4j.testkit;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the project's test data, and the external programs that some tests need. */
public final class TestData {
    private TestData() {}

    public static Path root() {
        return Path.of(System.getProperty("root", "."));
    }

    public static Path file(String name) {
        return root().resolve("testdata").resolve(name);
    }

    /** Returns a test package by its path under testdata/packages, without the file extension. */
    public static Path rpm(String name) {
        return file("packages/" + name + ".rpm");
    }

    public static List<Path> packagesBelow(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".rpm"))
                    .sorted()
                    .toList();
        }
    }

    /** Returns the directory given as {@code -Dcorpus}, or skips the test. */
    public static Path corpus() {
        String folder = System.getProperty("corpus", "");
        assumeTrue(!folder.isEmpty(), "needs -Dcorpus=DIR");
        return root().resolve(folder);
    }

    /**
     * Resolves a path against the package directory given as {@code -Dcorpus}. If there is no such file, this skips the
     * test.
     */
    public static Path corpus(String path) {
        Path file = corpus().resolve(path).normalize();
        assumeTrue(Files.exists(file), "needs " + file);
        return file;
    }

    /** Returns a program from the search path, or skips the test. */
    public static Path program(String name) {
        Optional<Path> found = Arrays.stream(
                        System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent(), "needs " + name);
        return found.orElseThrow();
    }

    /** Copies the contents of one directory into another, recursively. */
    public static void copyTree(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = to.resolve(from.relativize(file).toString());
                Files.createDirectories(requireNonNull(copy.getParent()));
                Files.copy(file, copy);
            }
        }
    }
}
