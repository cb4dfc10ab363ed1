package org.rpm4j.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

/**
 * Runs the examples of one page in order, in a directory that has copies of testdata/ and examples/, and compares what
 * they print with what the page shows.
 *
 * <p>A {@code java} block must print exactly the {@code text} block that comes next, or nothing if none does. In a
 * {@code console} block each line that starts with {@code $} must print the lines below it, on either stream. Three
 * dots in the shown output stand for any text. A {@code sh} block is not run, and is for commands that need another
 * machine or do not end.
 */
final class ManualPage {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```$");

    private final Path page;
    private final Path work;
    private final Path launcher;
    private final List<String> mismatches = new ArrayList<>();

    ManualPage(Path page, Path work, Path launcher) {
        this.page = page;
        this.work = work;
        this.launcher = launcher.toAbsolutePath();
    }

    /** Returns a description of each example whose output differs from the page, and of each broken link. */
    List<String> check() throws IOException {
        String text = Files.readString(page);
        checkLinks(text);
        List<MatchResult> blocks = BLOCK.matcher(text).results().toList();
        Map<String, String> programs = new LinkedHashMap<>();
        for (int i = 0; i < blocks.size(); i++) {
            if (blocks.get(i).group(1).equals("java"))
                programs.put("Block" + i, blocks.get(i).group(2));
        }
        String errors = Examples.compile(programs, Files.createDirectories(work.resolve("classes")));
        if (!errors.isEmpty()) return List.of(errors);
        for (String name : List.of("testdata", "examples")) {
            Files.createDirectories(work.resolve("clone"));
            Run.of("cp", "-R", TestData.root().resolve(name), work.resolve("clone"));
        }
        Files.createSymbolicLink(work.resolve("clone/rpm4j"), launcher);
        for (int i = 0; i < blocks.size(); i++) {
            String body = blocks.get(i).group(2);
            if (blocks.get(i).group(1).equals("console")) runCommands(body);
            if (!blocks.get(i).group(1).equals("java")) continue;
            boolean shown = i + 1 < blocks.size() && blocks.get(i + 1).group(1).equals("text");
            compare(
                    body,
                    shown ? blocks.get(i + 1).group(2) : "",
                    bash(
                            "\"$JAVA_HOME/bin/java\" -ea -XX:TieredStopAtLevel=1 -Dfile.encoding=UTF-8 --enable-native-access=ALL-UNNAMED Block"
                                    + i));
        }
        return mismatches;
    }

    private void checkLinks(String text) throws IOException {
        for (MatchResult link : Pattern.compile("]\\(([^)#:]*)(?:#([^)]+))?\\)")
                .matcher(text)
                .results()
                .toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            if (!Files.exists(target)
                    || (link.group(2) != null && !anchors(target).contains(link.group(2))))
                mismatches.add("broken link: " + link.group());
        }
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.replaceAll("[^\\w -]", "")
                        .strip()
                        .toLowerCase(Locale.ROOT)
                        .replace(' ', '-'))
                .toList();
    }

    private void runCommands(String block) throws IOException {
        Matcher command = Pattern.compile("(?m)^\\$ ((?:.*\\\\\n)*.*)\n((?:(?!\\$ ).*\n)*)")
                .matcher(block);
        while (command.find()) {
            if (command.group(1).contains("mvn -B"))
                assumeTrue(Boolean.getBoolean("installed"), "this needs mvn install first, and -Dinstalled");
            if (command.group(1).contains("rpmbuild")) TestData.program("rpmbuild");
            if (command.group(1).contains("rpmbuild-agent"))
                assumeTrue(System.getProperty("user.name").equals("root"), "this agent needs root");
            compare(command.group(1), command.group(2), bash(command.group(1)));
        }
    }

    /** A tutorial runs in its own directory, and a page of the manual in the root. */
    private String directory() {
        Path parent = page.resolveSibling("");
        return parent.startsWith(TestData.root().resolve("examples"))
                ? TestData.root().relativize(parent).toString()
                : "";
    }

    private String bash(String command) throws IOException {
        return Run.of(
                        Map.of(
                                "PATH",
                                launcher.getParent() + File.pathSeparator + System.getenv("PATH"),
                                "JAVA_HOME",
                                System.getProperty("java.home"),
                                "CLASSPATH",
                                work.resolve("classes") + File.pathSeparator + System.getProperty("java.class.path"),
                                "WORK",
                                work.resolve("clone").resolve(directory()).toString()),
                        List.of("bash", "-c", "cd \"$WORK\"; exec 2>&1; " + command))
                .out();
    }

    private void compare(String example, String shown, String printed) {
        String pattern = Stream.of(shown.stripTrailing().split("\\.\\.\\.", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining("(?s:.*)"));
        if (!printed.replaceAll("(?m)\\h+$", "").stripTrailing().matches(pattern))
            mismatches.add("\n" + example + "\n--- the page shows:\n" + shown + "--- but it prints:\n" + printed);
    }
}
