package org.rpm4j.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.rpm4j.header.TagSelector;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.testkit.TestData;

/** Lists a database, and an image. */
@State(Scope.Benchmark)
public class InstalledBench {
    @Param("")
    public String system = "";

    static void report(Inputs inputs, Table table) throws Exception {
        Path database = inputs.given("database").orElse(TestData.file("databases/hash"));
        Path copy = Files.createDirectory(inputs.scratch.resolve("database"));
        Files.copy(
                database,
                copy.resolve(
                        inputs.given("database").isPresent() ? String.valueOf(database.getFileName()) : "Packages"));
        table.alone(
                "List a database with `NEVRA`", new Jmh(InstalledBench.class, Map.of("system", copy)).nanos("list"));
        Optional<Path> image = inputs.given("image");
        if (image.isEmpty()) return;
        Jmh jmh = new Jmh(InstalledBench.class, Map.of("system", image.get()));
        table.within(
                "List an image",
                jmh.nanos("list"),
                "hashing and gunzipping its layers with the JDK",
                jmh.nanos("bare"),
                1.5);
    }

    @Benchmark
    public Object list() throws IOException {
        try (InstalledSystem opened = InstalledSystem.open(Path.of(system))) {
            return opened.packages(TagSelector.NEVRA);
        }
    }

    /** Takes an OCI directory with gzip layers. */
    @Benchmark
    public long bare() throws IOException, NoSuchAlgorithmException {
        long bytes = 0;
        byte[] block = new byte[1 << 16];
        try (Stream<Path> blobs = Files.list(Path.of(system, "blobs/sha256"))) {
            for (Path blob :
                    blobs.filter(file -> file.toFile().length() > block.length).toList()) {
                try (InputStream in = new GZIPInputStream(
                        new DigestInputStream(Files.newInputStream(blob), MessageDigest.getInstance("SHA-256")),
                        block.length)) {
                    for (int count = in.read(block); count >= 0; count = in.read(block)) bytes += count;
                }
            }
        }
        return bytes;
    }
}
