package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rpm4j.RpmFile;
import org.rpm4j.cli.packages.QueryFlag;
import org.rpm4j.query.QueryFormat;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

class QueryCommandTest {
    private static final TimeZone ZONE = TimeZone.getDefault();

    @BeforeAll
    static void useUtc() {
        TimeZone.setDefault(TimeZone.getTimeZone("UTC"));
    }

    @AfterAll
    static void restoreZone() {
        TimeZone.setDefault(ZONE);
    }

    static List<String> queries() throws IOException {
        return Files.readAllLines(TestData.file("queries.txt"));
    }

    @ParameterizedTest
    @MethodSource("queries")
    void printsWhatRpmPrinted(String query) throws IOException {
        Run run = Cli.run("query", query, TestData.file("packages"));
        assertThat(run.err()).isEmpty();
        assertThat(run.out())
                .isEqualTo(Files.readString(
                        TestData.file("answers/query-" + (queries().indexOf(query) + 1) + ".txt")));
    }

    @ParameterizedTest
    @MethodSource("queries")
    void printsWhatRpmPrintsForTheCorpus(String query) throws IOException {
        List<Path> files = Corpus.readable();
        for (int start = 0; start < files.size(); start += 500) {
            List<Path> batch = files.subList(start, Math.min(files.size(), start + 500));
            List<Object> command = new ArrayList<>(List.of("rpm", "-qp", "--nosignature", "--nodigest", query));
            command.addAll(batch);
            List<String> expected = Run.of(Map.of(), command).lines();
            // rpm 4 shows only the first of several signatures.
            List<String> actual = Cli.run("query", query, batch).lines().stream()
                    .filter(line -> !line.matches(" {14}\\S+/\\S+, .*, Key ID \\p{XDigit}+"))
                    .toList();
            for (int i = 0; i < Math.min(expected.size(), actual.size()); i++) {
                // rpm 4 cannot describe the newer kinds of signature.
                boolean beyondRpm = expected.get(i).startsWith("Signature   :")
                        && !expected.get(i).contains("SA/");
                if (!beyondRpm) assertThat(actual.get(i)).isEqualTo(expected.get(i));
            }
            assertThat(actual.size()).isEqualTo(expected.size());
        }
    }

    @Test
    void everyTagOfRpmHasItsValueOnTheCorpus() throws IOException {
        List<String> names = Run.of("rpm", "--querytags").lines();
        assertThat(QueryFormat.tagNames()).containsAll(names);
        List<Path> files = Corpus.readable();
        // For a v3 package rpm prints the header as it has rearranged it in memory, where rpm4j prints the stored one.
        String template = names.stream()
                .filter(name -> !name.equals("HEADERIMAGE"))
                .map(name -> name + "=%|" + name + "?{[%{" + name + "}\\n]}|\\n")
                .collect(Collectors.joining());
        List<String> differences = new ArrayList<>();
        for (Path file : files) {
            List<String> expected = Run.of("rpm", "-qp", "--nosignature", "--nodigest", "--qf", template, file)
                    .lines();
            try (RpmFile rpm = RpmFile.open(file)) {
                List<String> actual =
                        QueryFormat.parse(template).format(rpm).lines().toList();
                if (rpm.formatVersion() == 6) actual = withoutLongArchiveSize(actual);
                int at = Arrays.mismatch(expected.toArray(), actual.toArray());
                if (at >= 0) differences.add(file.getFileName() + ": " + expected.get(at) + " but " + actual.get(at));
            }
        }
        assertThat(differences).isEmpty();
    }

    /** rpm 4 does not know where format v6 keeps the size of the archive. */
    private static List<String> withoutLongArchiveSize(List<String> lines) {
        return String.join("\n", lines)
                .replaceFirst("\nLONGARCHIVESIZE=\\d+\n", "\nLONGARCHIVESIZE=")
                .concat("\n")
                .lines()
                .toList();
    }

    /** The packages of the corpus that rpm reads, found once. */
    private static final class Corpus {
        private static final List<Path> READABLE = new ArrayList<>();

        static List<Path> readable() throws IOException {
            if (!READABLE.isEmpty()) return READABLE;
            for (Path file : TestData.packagesBelow(TestData.corpus())) {
                if (Run.of("rpm", "-qp", "--nosignature", "--nodigest", "--nomanifest", file)
                                .status()
                        == 0) READABLE.add(file);
            }
            assumeFalse(READABLE.isEmpty(), "needs a package that rpm reads in the corpus");
            return READABLE;
        }
    }

    @Test
    void unreadableFileGetsOneLineAndTheRestGoOn(@TempDir Path folder) throws IOException {
        Path page = Files.writeString(folder.resolve("page.rpm"), "<html>Not found</html>");
        Run run = Cli.run("query", page, folder.resolve("absent.rpm"), TestData.rpm("plain/empty"));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.lines()).containsExactly("empty-0-0.noarch");
        assertThat(run.err()).hasLineCount(2).contains("page.rpm at byte 0", "HTML page", "absent.rpm: no such file");
    }

    @Test
    void jsonHasOneObjectALine() {
        assertThat(Cli.run("query", "--json", TestData.rpm("plain/hello")).out())
                .hasLineCount(1)
                .contains("\"epoch\":2,", "\"packager\":null", "\"conflicts\":[\"goodbye < 2\"]");
    }

    @Test
    void xmlHasEveryTagAsInRpm() throws IOException {
        for (String name : List.of("plain/hello", "plain/hello.src", "signed/both"))
            assertThat(Cli.run("query", "--xml", TestData.rpm(name)).out())
                    .isEqualTo(Run.of("rpm", "-qp", "--nosignature", "--xml", TestData.rpm(name))
                            .out());
    }

    /** The {@code -q} option is accepted for compatibility with rpm, and has no effect. */
    @Test
    void queryOptionOfRpmChangesNothing() {
        Path file = TestData.rpm("plain/hello");
        for (QueryFlag flag : EnumSet.complementOf(EnumSet.of(QueryFlag.STATE))) {
            List<Object> call = List.of("--" + flag.word, file, "--qf", "%{NAME}", "-R", "-R");
            Run plain = Cli.run("query", call);
            assertThat(plain.out()).contains("hello");
            assertThat(Cli.run("query", "-q", call)).isEqualTo(plain);
        }
    }
}
