package org.rpm4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rpm4j.testkit.Run;

/** Runs each command in transcript.txt, and compares its output with the lines that follow it there. */
class ExamplesTest {
    static Stream<String> calls() throws IOException {
        return Arrays.stream(
                        Files.readString(Path.of("examples/transcript.txt")).split("(?m)^\\$ ", -1))
                .skip(1);
    }

    @ParameterizedTest(name = "call {index}")
    @MethodSource("calls")
    void examplePrintsWhatTheTranscriptSays(String entry) throws IOException {
        String[] parts = entry.split("\n", 2);
        Object[] words = (getClass().getPackageName() + "." + parts[0]).split(" ", -1);
        assertThat(Run.of(Map.of(), Run.java(words))).isEqualTo(new Run(0, parts[1], ""));
    }
}
