package org.rpm4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes repository metadata from short descriptions, such as {@code "app-2.i686; requires: lib >= 1, (a or b); files:
 * /usr/bin/app; source: app-2"}. The version is 1 and the architecture x86_64 unless given, and the release is always
 * 1.
 */
public final class TestRepo {
    private static final Pattern HEAD =
            Pattern.compile("(.+?)(?:-([0-9][^-]*?))?(?:\\.(src|noarch|i686|x86_64|aarch64))?");
    private static final Map<String, String> FLAGS = Map.of("<", "LT", "<=", "LE", "=", "EQ", ">=", "GE", ">", "GT");

    private final StringBuilder primary = new StringBuilder();
    private final StringBuilder lists = new StringBuilder();
    private final Map<String, String> documents = new TreeMap<>();
    private int count;

    public static TestRepo of(String... packages) {
        return of(List.of(packages));
    }

    public static TestRepo of(List<String> packages) {
        TestRepo repo = new TestRepo();
        packages.forEach(repo::add);
        return repo;
    }

    private void add(String description) {
        String[] parts = escaped(description.replace(';', '\n')).split("\n", -1);
        Matcher head = HEAD.matcher(parts[0]);
        if (!head.matches()) throw new IllegalArgumentException(description);
        String version = Objects.requireNonNullElse(head.group(2), "1");
        String arch = Objects.requireNonNullElse(head.group(3), "x86_64");
        String id = Bytes.hex("SHA-256", (count++ + description).getBytes(UTF_8));
        String source = head.group(1) + "-" + version;
        StringBuilder format = new StringBuilder();
        lists.append("<package pkgid='").append(id).append("'>");
        for (String part : Arrays.asList(parts).subList(1, parts.length)) {
            String kind = part.substring(0, part.indexOf(':')).strip();
            List<String> values = Arrays.stream(
                            part.substring(part.indexOf(':') + 1).split(",", -1))
                    .map(String::strip)
                    .filter(value -> !value.isEmpty())
                    .toList();
            switch (kind) {
                case "source" -> source = values.get(0);
                case "files" ->
                    values.forEach(path -> {
                        lists.append("<file>").append(path).append("</file>");
                        if (path.contains("bin/"))
                            format.append("<file>").append(path).append("</file>");
                    });
                default ->
                    format.append(values.stream()
                            .map(TestRepo::entry)
                            .collect(Collectors.joining("", "<rpm:" + kind + ">", "</rpm:" + kind + ">\n")));
            }
        }
        lists.append("</package>\n");
        primary.append("""
                <package type="rpm"><name>%1$s</name><arch>%3$s</arch><version epoch="0" ver="%2$s" rel="1"/>
                <checksum type="sha256">%4$s</checksum><summary>About %1$s</summary><location href="%1$s-%2$s-1.%3$s.rpm"/>
                <format><rpm:license>MIT</rpm:license><rpm:sourcerpm>%5$s</rpm:sourcerpm>%6$s</format></package>
                """.formatted(
                        head.group(1), version, arch, id, arch.equals("src") ? "" : source + "-1.src.rpm", format));
    }

    /** Adds further metadata, such as {@code modules}. */
    public TestRepo with(String type, String text) {
        documents.put(type, text);
        return this;
    }

    /**
     * Returns the YAML of a stream such as {@code node:20}, whose artifacts are x86_64 packages such as
     * {@code node-20}.
     */
    public static String stream(String stream, boolean isDefault, String requires, String... artifacts) {
        String[] parts = stream.split(":", -1);
        String rpms = Arrays.stream(artifacts)
                .map(name -> '"' + name.replaceFirst("-(?=[^-]*$)", "-0:") + "-1.x86_64\"")
                .collect(Collectors.joining(", "));
        return """
                ---
                document: modulemd
                version: 2
                data:
                  name: %1$s
                  stream: "%2$s"
                  version: 1
                  context: c0ffee
                  arch: x86_64
                  summary: A module
                  description: A module
                  license: {module: [MIT]}
                  dependencies: [{requires: {platform: [el9], %3$s}}]
                  artifacts: {rpms: [%4$s]}
                ---
                document: modulemd-defaults
                version: 1
                data: {module: %1$s, %5$s}
                """.formatted(parts[0], parts[1], requires, rpms, isDefault ? "stream: \"" + parts[1] + '"' : "")
                .replaceFirst(isDefault ? "$^" : "(?s)---\ndocument: modulemd-defaults.*", "");
    }

    private static String entry(String text) {
        String[] words = text.startsWith("(") ? new String[] {text} : text.split(" ", -1);
        String range = words.length < 3
                ? ""
                : " flags=\"" + FLAGS.get(words[1].replace("&lt;", "<")) + "\" ver=\"" + words[2] + "\"";
        return "<rpm:entry name=\"" + words[0] + "\"" + range + "/>";
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
    }

    public String primaryXml() {
        return "<?xml version=\"1.0\"?>\n<metadata xmlns=\"http://linux.duke.edu/metadata/common\""
                + " xmlns:rpm=\"http://linux.duke.edu/metadata/rpm\">\n"
                + primary + "</metadata>\n";
    }

    /** Writes repomd.xml, the primary list and the file lists below a directory, and returns the directory. */
    public Path writeTo(Path folder) throws IOException {
        Path data = Files.createDirectories(folder.resolve("repodata"));
        StringBuilder others = new StringBuilder();
        for (Map.Entry<String, String> document : documents.entrySet())
            others.append(write(data, document.getKey(), document.getValue()));
        Files.writeString(
                data.resolve("repomd.xml"),
                "<repomd>\n" + write(data, "primary", primaryXml())
                        + write(data, "filelists", "<filelists>" + lists + "</filelists>") + others + "</repomd>\n");
        return folder;
    }

    private static String write(Path data, String type, String xml) throws IOException {
        byte[] stored = Bytes.gzip(xml.getBytes(UTF_8));
        Files.write(data.resolve(type + ".xml.gz"), stored);
        return ("<data type='%1$s'><checksum type='sha256'>%2$s</checksum>"
                        + "<location href='repodata/%1$s.xml.gz'/></data>\n")
                .formatted(type, Bytes.hex("SHA-256", stored));
    }

    /**
     * Returns a seeded distribution: a small base that everything needs, layers above it, and a source for every fifth
     * package.
     */
    public static TestRepo generated(int packages) {
        Random random = new Random(packages);
        TestRepo repo = new TestRepo();
        for (int i = 0; i < packages; i++) {
            int below = Math.max(i, 20);
            String needs = IntStream.range(0, 6)
                    .mapToObj(k -> "lib" + (int) (Math.min(below, 1500) * Math.pow(random.nextDouble(), 3)) + ".so")
                    .collect(Collectors.joining(", "));
            repo.add("p" + i + "; provides: lib" + i + ".so, virtual" + (i / 3) + "; files: /usr/bin/p" + i
                    + "; source: s" + (i / 5) + "-1; requires: " + needs + ", virtual" + random.nextInt(5));
            if (i % 5 == 0) repo.add("s" + (i / 5) + ".src; requires: " + needs);
        }
        return repo;
    }
}
