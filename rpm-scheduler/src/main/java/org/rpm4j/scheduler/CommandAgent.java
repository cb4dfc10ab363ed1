package org.rpm4j.scheduler;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rpm4j.scheduler.internal.worker.ProcessTree;

/** Runs a command for each request. */
final class CommandAgent implements BuildAgent {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(kind|srpm|out|deps|repo)}");
    private static final int MAX_LINE = 4096;

    private final List<String> words;

    CommandAgent(List<String> words) {
        if (words.isEmpty()) throw new IllegalArgumentException("the agent's command is empty");
        this.words = List.copyOf(words);
    }

    @Override
    public boolean run(BuildRequest request) throws IOException, InterruptedException {
        Path list = Files.write(request.outputFolder().resolveSibling("deps.txt"), request.dependencies());
        Map<String, String> values = Map.of(
                "kind",
                request.kind().name().toLowerCase(Locale.ROOT),
                "srpm",
                request.sourceRpm().toString(),
                "out",
                request.outputFolder().toString(),
                "repo",
                request.repository().toString(),
                "deps",
                list.toString());
        // One pass, so that a placeholder inside a substituted path is not expanded.
        ProcessBuilder builder = new ProcessBuilder(words.stream()
                .map(word -> PLACEHOLDER
                        .matcher(word)
                        .replaceAll(match -> Matcher.quoteReplacement(values.getOrDefault(match.group(1), ""))))
                .toList());
        restoreLocale(builder.environment());
        int status = ProcessTree.run(builder.redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(request.log().toFile())));
        if (request.kind() == JobKind.TEST) return status == 0 && checksPassed(request.log());
        if (status != 0) throw new IOException("the agent exited with status " + status);
        return true;
    }

    /**
     * Restores the user's locale for the child process. The rpm4j launcher may override it for the JVM, and then saves
     * the original in a system property as NAME=VALUE.
     */
    private static void restoreLocale(Map<String, String> environment) {
        String[] own = System.getProperty("rpm4j.locale", "").split("=", 2);
        if (own.length == 2) environment.compute(own[0], (name, changed) -> own[1].isEmpty() ? null : own[1]);
    }

    private static boolean checksPassed(Path log) throws IOException {
        StringBuilder line = new StringBuilder();
        try (InputStream in = new BufferedInputStream(Files.newInputStream(log))) {
            for (int c = 0; c >= 0; ) {
                c = in.read();
                if (c >= 0 && c != '\n') {
                    if (line.length() < MAX_LINE) line.append((char) c);
                } else if (line.indexOf("CHECK DONE") >= 0) {
                    return line.indexOf("EXIT STATUS 0") >= 0;
                } else {
                    line.setLength(0);
                }
            }
        }
        return true;
    }
}
