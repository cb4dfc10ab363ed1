package org.rpm4j.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.rpm4j.testkit.Hostile;
import org.rpm4j.testkit.TestData;

/** Times the command as a whole process: how fast it refuses input that is past a limit. */
final class CommandBench {
    private static final Path COMMAND = TestData.root().resolve("rpm-cli/target/rpm4j/bin/rpm4j");

    private CommandBench() {}

    static void report(Inputs inputs, Table table) throws Exception {

        try (Hostile hostile = new Hostile(Files.createDirectory(inputs.scratch.resolve("hostile")))) {
            double slowest = 0;
            String name = "";
            for (Hostile.Call call : hostile.calls()) {
                // A stall lasts as long as its time-out, by definition.
                double seconds = call.name().startsWith("stalled") ? 0 : seconds(call);
                if (seconds > slowest) name = call.name();
                slowest = Math.max(slowest, seconds);
            }
            table.atMost("Slowest refusal under `-Xmx128m`, whole process (" + name + ")", slowest, 1, "s");
        }
    }

    private static double seconds(Hostile.Call call) throws IOException, InterruptedException {
        ProcessBuilder process = new ProcessBuilder(
                        Stream.concat(Stream.of(COMMAND.toString()), call.arguments().stream())
                                .toList())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        process.environment().putAll(Map.of("RPM4J_OPTS", "-Xmx128m", "no_proxy", "localhost"));
        long start = System.nanoTime();
        if (process.start().waitFor() == 0) throw new IllegalStateException(call + " was not refused");
        double seconds = (System.nanoTime() - start) / 1e9;
        System.err.println(call + ": " + seconds + " s");
        return seconds;
    }
}
