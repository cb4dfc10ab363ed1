package org.rpm4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Inputs that exceed a resource limit, each as a command line. Closing stops the server that some of them need. */
public final class Hostile implements AutoCloseable {
    private final List<Call> calls = new ArrayList<>();
    private final Path folder;
    private final TestServer server = new TestServer(Hostile::misbehave);

    /** A command line, and text that its error message must contain. */
    public record Call(String name, String refusal, List<String> arguments) {
        @Override
        public String toString() {
            return name;
        }
    }

    public Hostile(Path folder) throws IOException {
        this.folder = folder;
        headers();
        payloads();
        metadata();
        add("deep query format", "nest", "query", "--qf", "%|name?{".repeat(5000), TestData.rpm("plain/hello"));
        add(
                "deep DOT",
                "nest",
                "build",
                "--dry-run",
                "--out",
                folder.resolve("out"),
                "--graph",
                text("deep.dot", "digraph " + "{".repeat(100_000)));
        add(
                "deep JSON",
                "nest",
                "build",
                "--dry-run",
                "--out",
                folder.resolve("out"),
                "--specs",
                text("deep.json", "{\"x\":" + "[".repeat(100_000)));
        add("stalled server", "--limit stall-timeout=", "query", "--limit", "stall-timeout=1", server.uri("stall.rpm"));
        add(
                "endless server",
                "--limit download-bytes=",
                "extract",
                "-C",
                folder.resolve("out"),
                "--limit",
                "download-bytes=16M",
                server.uri("endless.rpm"));
        add(
                "endless repomd.xml",
                "bytes",
                "list",
                "--cache",
                folder.resolve("cache"),
                "--repo",
                server.uri("endless/"));
    }

    public List<Call> calls() {
        return List.copyOf(calls);
    }

    private void headers() throws IOException {
        byte[] sound = TestPackage.named("a").bytes();
        add(
                "huge entry count",
                "entries",
                "query",
                file(
                        "count.rpm",
                        ByteBuffer.wrap(sound.clone())
                                .putInt(104, Integer.MAX_VALUE)
                                .array()));
        add(
                "huge header size",
                "--limit header-bytes=",
                "query",
                file(
                        "size.rpm",
                        ByteBuffer.wrap(sound.clone())
                                .putInt(108, Integer.MAX_VALUE)
                                .array()));
        add(
                "huge value count",
                "impossible count",
                "query",
                file(
                        "values.rpm",
                        TestPackage.named("a")
                                .header(header -> header.raw(1117, 8, 1 << 30, new byte[4]))
                                .bytes()));
        add(
                "overlapping entries",
                "overlaps",
                "query",
                file(
                        "overlap.rpm",
                        ByteBuffer.wrap(sound.clone())
                                .putInt(96 + 16 * 3 + 8, 0)
                                .array()));
    }

    private void payloads() throws IOException {
        TestFile small = TestFile.regular("/a", "a");
        byte[] zeros = repeated(new byte[1 << 20]);
        extract(
                "bomb after the archive",
                "trailer",
                TestPackage.named("a").files(small).compression(archive -> Bytes.join(Bytes.gzip(archive), zeros)));
        extract(
                "bomb in a file",
                "header",
                TestPackage.named("a")
                        .files(small)
                        .compression(archive ->
                                Bytes.join(Bytes.gzip(Cpio.head("./a", 0100644, 0xffff_ffffL, 0, 1)), zeros)));
        extract(
                "declared bomb",
                "--limit payload-bytes=",
                TestPackage.named("a")
                        .format(6)
                        .files(small)
                        .header(header -> header.numbers(5008, 8, 1L << 50))
                        .compression(archive -> Bytes.join(Bytes.gzip(Cpio.strippedHead(0)), zeros)));
        extract(
                "huge lzma dictionary",
                "--limit decoder-bytes=",
                TestPackage.named("a")
                        .files(small)
                        .compression(archive -> HexFormat.of().parseHex("5d00000040ffffffffffffffff0000000000")));
    }

    private void metadata() throws IOException {
        byte[] start = Bytes.gzip("<metadata xmlns='http://linux.duke.edu/metadata/common'>".getBytes(UTF_8));
        add(
                "bomb of elements",
                "--limit metadata-ratio=",
                "list",
                "--repo",
                file(
                        "elements.xml.gz",
                        Bytes.join(
                                start,
                                repeated("<unknown-element/>".repeat(1 << 16).getBytes(UTF_8)))));
        add(
                "bomb in an attribute",
                "attribute.xml.gz",
                "list",
                "--repo",
                file(
                        "attribute.xml.gz",
                        Bytes.join(
                                start,
                                Bytes.gzip("<a b='".getBytes(UTF_8)),
                                repeated("x".repeat(1 << 20).getBytes(UTF_8)))));
        add(
                "bomb of entities",
                "DOCTYPE",
                "list",
                "--repo",
                text(
                        "entities.xml",
                        "<!DOCTYPE metadata [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;&a;'>]><metadata>&b;</metadata>"));
        add("deep XML", "nest", "list", "--repo", text("deep.xml", "<metadata>" + "<a>".repeat(100_000)));
        add(
                "deep parentheses",
                "too complex",
                "installdep",
                "a",
                "--repo",
                text(
                        "parentheses.xml",
                        TestRepo.of("a; requires: " + "(".repeat(10_000) + "b" + ")".repeat(10_000))
                                .primaryXml()));
        add(
                "busy solver",
                "--limit solver-conflicts=",
                "installdep",
                "all",
                "--repo",
                text("pigeons.xml", TestRepo.of(pigeons()).primaryXml()));
    }

    /**
     * Returns packages that encode an unsatisfiable pigeonhole problem: {@code all} needs twelve pigeons in eleven
     * holes.
     */
    public static List<String> pigeons() {
        List<String> packages = new ArrayList<>();
        for (int i = 0; i < 12 * 11; i++)
            packages.add("seat" + i + "; provides: pigeon" + (i / 11) + ", hole" + (i % 11) + "; conflicts: hole"
                    + (i % 11));
        packages.add("all; requires: "
                + IntStream.range(0, 12).mapToObj(i -> "pigeon" + i).collect(Collectors.joining(", ")));
        return packages;
    }

    /** Returns gzip members that unpack to 4,096 copies of a block. */
    private static byte[] repeated(byte[] block) {
        return Bytes.join(Collections.nCopies(4096, Bytes.gzip(block)).toArray(byte[][]::new));
    }

    private static void misbehave(HttpExchange exchange) throws IOException {
        if (exchange.getRequestURI().getPath().contains("stall")) TestServer.stall();
        exchange.sendResponseHeaders(200, 0);
        exchange.getResponseBody().write(TestPackage.named("a").bytes());
        byte[] block = new byte[1 << 16];
        while (!Thread.currentThread().isInterrupted())
            exchange.getResponseBody().write(block);
    }

    private void extract(String name, String refusal, TestPackage rpm) throws IOException {
        add(
                name,
                refusal,
                "extract",
                "-C",
                folder.resolve("out"),
                file("payload" + calls.size() + ".rpm", rpm.bytes()));
    }

    private void add(String name, String refusal, Object... arguments) {
        calls.add(new Call(
                name, refusal, Arrays.stream(arguments).map(String::valueOf).toList()));
    }

    private Path file(String name, byte[] bytes) throws IOException {
        return Files.write(folder.resolve(name), bytes);
    }

    private Path text(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Override
    public void close() {
        server.close();
    }
}
