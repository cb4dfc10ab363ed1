package org.rpm4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.testkit.Run;

/** Runs the command in this JVM. */
final class Cli {
    private Cli() {}

    static Run run(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        String[] words = Arrays.stream(arguments)
                .flatMap(Cli::flatten)
                .map(String::valueOf)
                .toArray(String[]::new);
        int status = Main.run(new Terminal(out, false, err, false), words);
        return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    private static Stream<?> flatten(Object word) {
        return word instanceof List<?> list ? list.stream().flatMap(Cli::flatten) : Stream.of(word);
    }
}
