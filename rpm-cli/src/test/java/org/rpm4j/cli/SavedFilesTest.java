package org.rpm4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.scheduler.BuildGraph;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;

/** Text files as editors and other systems save them, in a directory with an awkward name. */
class SavedFilesTest {
    private static final String SPECS = """
            {"Repo": [
            {"Provides": {"Name": "grüß"}, "SrpmPath": "a-1-1.src.rpm", "RpmPath": "a-1-1.noarch.rpm", "BuildRequires": [{"Name": "b"}]},
            {"Provides": {"Name": "b"}, "SrpmPath": "b-1-1.src.rpm", "RpmPath": "b-1-1.noarch.rpm"}
            ]}
            """;
    private static final TestRepo REPO = TestRepo.of("app; requires: libc", "libc");

    @TempDir
    Path work;

    @Test
    void listOfNames() throws IOException {
        Path repo = REPO.writeTo(work.resolve("repo"));
        sameAnswer(
                "names.txt",
                "app\nlibc\n",
                "# a note",
                file -> Cli.run("installdep", "--repo", repo, "--from-file", file));
    }

    @Test
    void pkgshipConfiguration() throws IOException {
        REPO.writeTo(work.resolve("repo"));
        String text =
                "- dbname: base\n  src_db_file: ../repo\n  bin_db_file: ../repo\n  status: enable\n  priority: 1\n";
        sameAnswer("conf.yaml", text, "# a note", file -> {
            Path catalog = work.resolve("catalog.db");
            Run imported = Cli.run("catalog", "import", "--catalog", catalog, file);
            return imported.status() != 0 ? imported : Cli.run("list", "--catalog", catalog);
        });
    }

    @Test
    void specs() throws IOException {
        sameAnswer(
                "specs.json",
                SPECS,
                "// a note",
                file -> Cli.run("build", "--dry-run", "--out", work.resolve("out"), "--specs", file, "grüß"));
    }

    @Test
    void dot() throws IOException {
        StringBuilder dot = new StringBuilder();
        BuildGraph.readSpecs(Files.writeString(work.resolve("specs.json"), SPECS))
                .writeDot(dot);
        sameAnswer(
                "graph.dot",
                dot.toString(),
                "// a note",
                file -> Cli.run("build", "--dry-run", "--out", work.resolve("out"), "--graph", file, "grüß"));
    }

    @Test
    void key() throws IOException {
        String key = Files.readString(TestData.file("keys/rsa2048.asc"));
        sameAnswer(
                "key.asc", key, "Our key:", file -> Cli.run("verify", "--key", file, TestData.rpm("signed/rsa2048")));
    }

    @Test
    void xml() throws IOException {
        String xml = REPO.primaryXml().replaceFirst("<\\?.*\n", "");
        sameAnswer("primary.xml", xml, "<!-- a note -->", file -> Cli.run("installdep", "--repo", file, "app"));
    }

    @Test
    void xmlThatDeclaresAnotherEncodingThanItHasIsRefused() throws IOException {
        String xml = "\uFEFF" + REPO.primaryXml().replace("\"1.0\"?>", "\"1.0\" encoding=\"UTF-8\"?>");
        Path file = Files.writeString(work.resolve("primary.xml"), xml, StandardCharsets.UTF_16LE);
        assertThat(Cli.run("list", "--repo", file).err()).contains("primary.xml at line 1", "encoding 'UTF-8'");
    }

    private void sameAnswer(String name, String text, String comment, Function<Path, Run> command) throws IOException {
        // A JVM in the C locale cannot name such a directory; the launcher's test covers that.
        String awkward =
                Charset.forName(System.getProperty("sun.jnu.encoding")).equals(UTF_8) ? "Größe é 字" : "two words";
        Path file = Files.createDirectory(work.resolve(awkward)).resolve(name);
        Run plain = command.apply(Files.writeString(file, text));
        assertThat(plain.status()).as(plain.err()).isZero();
        Map<String, byte[]> forms = new LinkedHashMap<>();
        forms.put("byte-order mark", ("\uFEFF" + text).getBytes(UTF_8));
        forms.put("UTF-16LE", ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE));
        forms.put("UTF-16BE", ("\uFEFF" + text).getBytes(StandardCharsets.UTF_16BE));
        forms.put("CRLF", text.replace("\n", "\r\n").getBytes(UTF_8));
        forms.put("blank lines", ("\n\n" + text + "\n\n").getBytes(UTF_8));
        forms.put("stray spaces", text.replace("\n", "  \n").getBytes(UTF_8));
        forms.put("no last newline", text.strip().getBytes(UTF_8));
        forms.put("comment", (text + comment + "\n").getBytes(UTF_8));
        for (Map.Entry<String, byte[]> form : forms.entrySet())
            assertThat(command.apply(Files.write(file, form.getValue())))
                    .as(form.getKey())
                    .isEqualTo(plain);
    }
}
