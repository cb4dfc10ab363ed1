package org.rpm4j.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Runs the non-Java tools that rpm4j is compared with. */
final class ExternalTools {
    private ExternalTools() {}

    /** Copies a script or source file out of this jar. */
    static Path resource(String name, Path directory) throws IOException {
        try (InputStream in = requireNonNull(ExternalTools.class.getResourceAsStream(name))) {
            return Files.write(directory.resolve(name), in.readAllBytes());
        }
    }

    /** Returns what a command prints, or empty if it is absent or fails. */
    static Optional<String> run(Object... command) throws InterruptedException {
        try {
            Process process = new ProcessBuilder(
                            Arrays.stream(command).map(String::valueOf).toList())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            String out = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
            return process.waitFor() == 0 ? Optional.of(out) : Optional.empty();
        } catch (IOException absent) {
            return Optional.empty();
        }
    }
}
