package org.rpm4j.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.packager.rpm.RpmVersion;
import org.eclipse.packager.rpm.build.BuilderContext;
import org.eclipse.packager.rpm.build.BuilderOptions;
import org.eclipse.packager.rpm.coding.PayloadCoding;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.rpm4j.repo.Repodata;
import org.rpm4j.testkit.TestData;
import org.rpm4j.write.Compression;
import org.rpm4j.write.RpmBuilder;

/** Packs about 200 MB of this JDK's and this system's files, and writes the metadata of a directory of packages. */
@State(Scope.Benchmark)
public class WriteBench {
    private static final long BYTES = 200_000_000;

    @Param("")
    public String list = "";

    @Param("")
    public String codec = "";

    @Param("")
    public String directory = "";

    static void report(Inputs inputs, Table table) throws Exception {
        Path list = Files.write(inputs.scratch.resolve("files"), realFiles());
        Path directory = Files.createDirectory(inputs.scratch.resolve("written"));
        for (String codec : List.of("gzip:6", "zstd:3")) {
            Jmh jmh = new Jmh(WriteBench.class, Map.of("list", list, "codec", codec, "directory", directory));
            table.faster(
                    "Pack 200 MB with " + codec + ", on every core",
                    jmh.nanos("pack"),
                    "Eclipse Packager, on one",
                    jmh.nanos("packager"),
                    1.5);
            table.atMost(
                    "Its size, relative to Eclipse Packager's",
                    (double) Files.size(directory.resolve("ours.rpm")) / Files.size(directory.resolve("theirs.rpm")),
                    1.02,
                    "times");
        }
        Path copy = inputs.scratch.resolve("published");
        TestData.copyTree(inputs.packages(), copy);
        table.alone(
                "Write the metadata of the packages",
                new Jmh(WriteBench.class, Map.of("directory", copy)).nanos("repodata"));
    }

    private static List<String> realFiles() throws IOException {
        List<String> files = new ArrayList<>();
        long left = BYTES;
        for (Path top :
                List.of(Path.of("/usr/bin"), Path.of("/usr/include"), Path.of(System.getProperty("java.home")))) {
            try (Stream<Path> walk = Files.isDirectory(top) ? Files.walk(top) : Stream.empty()) {
                for (Path file : walk.filter(
                                path -> Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS) && Files.isReadable(path))
                        .sorted()
                        .toList()) {
                    if (Files.size(file) > left) continue;
                    left -= Files.size(file);
                    files.add(file.toString());
                }
            }
        }
        return files;
    }

    @Benchmark
    public Object pack() throws IOException {
        RpmBuilder builder = RpmBuilder.of("a", "1", "1").compression(Compression.parse(codec));
        for (String file : Files.readAllLines(Path.of(list))) builder.addFile(file, Path.of(file));
        return builder.writeTo(Path.of(directory, "ours.rpm"));
    }

    @Benchmark
    public Object packager() throws IOException {
        String[] parts = codec.split(":", -1);
        BuilderOptions options = new BuilderOptions();
        options.setPayloadCoding(parts[0].equals("gzip") ? PayloadCoding.GZIP : PayloadCoding.ZSTD);
        options.setPayloadFlags(parts[1]);
        options.setFileDigestAlgorithm(org.eclipse.packager.rpm.build.DigestAlgorithm.SHA256);
        Path target = Path.of(directory, "theirs.rpm");
        Files.deleteIfExists(target);
        try (org.eclipse.packager.rpm.build.RpmBuilder builder = new org.eclipse.packager.rpm.build.RpmBuilder(
                "a", new RpmVersion("1", "1"), "noarch", target, options)) {
            BuilderContext context = builder.newContext();
            for (String file : Files.readAllLines(Path.of(list))) context.addFile(file, Path.of(file));
            builder.build();
        }
        return target;
    }

    @Benchmark
    public Object repodata() throws IOException {
        return Repodata.of(Path.of(directory)).write();
    }
}
