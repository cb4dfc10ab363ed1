package org.rpm4j.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.rpm4j.RpmFolder;
import org.rpm4j.ScanResult;
import org.rpm4j.header.TagSelector;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.version.RpmVersions;

/**
 * Benchmarks version comparison, by comparing each version in a sorted list with the next. Neighbours in sorted order
 * share prefixes, as the versions of one name do.
 */
@State(Scope.Thread)
public class VersionBench {
    @Param("")
    public String file = "";

    private String[] versions = new String[0];

    static void report(Inputs inputs, Table table) throws Exception {
        Set<String> versions = new TreeSet<>();
        for (ScanResult<RpmMetadata> result : RpmFolder.scan(inputs.packages(), TagSelector.DEPENDENCIES)) {
            RpmMetadata rpm = result.orThrow();
            Stream.concat(rpm.requires().stream(), rpm.provides().stream())
                    .flatMap(dependency -> dependency.evr().stream())
                    .forEach(evr -> {
                        versions.add(evr.version());
                        evr.release().ifPresent(versions::add);
                    });
        }
        Path list = Files.write(inputs.scratch.resolve("versions"), versions);
        Jmh.Score ours = new Jmh(VersionBench.class, Map.of("file", list)).score("compare");
        int pairs = versions.size() - 1;
        // A loop in C, so that librpm does not pay for a call from Java.
        Path peer = inputs.scratch.resolve("vercmp");
        ExternalTools.run("cc", "-O2", "-o", peer, ExternalTools.resource("vercmp.c", inputs.scratch), "-lrpmio");
        table.faster(
                "Compare two versions",
                ours.nanos() / pairs,
                "librpm `rpmvercmp`",
                ExternalTools.run(peer, list).stream()
                        .mapToDouble(Double::parseDouble)
                        .findFirst(),
                1);
        table.atMost("Compare two versions, allocated", (double) Math.round(ours.bytes() / pairs), 0, "bytes");
    }

    @Setup
    public void read() throws IOException {
        versions = Files.readAllLines(Path.of(file)).toArray(String[]::new);
    }

    @Benchmark
    public int compare() {
        int sum = 0;
        for (int i = 1; i < versions.length; i++) sum += RpmVersions.compare(versions[i - 1], versions[i]);
        return sum;
    }
}
