package org.rpm4j.bench;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.commons.compress.archivers.cpio.CpioArchiveInputStream;
import org.eclipse.packager.rpm.parse.RpmInputStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.rpm4j.RpmFile;
import org.rpm4j.RpmFolder;
import org.rpm4j.payload.Payload;
import org.rpm4j.payload.PayloadEntry;

/** Reads every file of every package in a directory, on one thread. */
@State(Scope.Thread)
public class PayloadBench {
    @Param("")
    public String directory = "";

    private final byte[] block = new byte[1 << 16];
    private List<Path> files = List.of();

    static void report(Inputs inputs, Table table) throws Exception {
        Jmh jmh = new Jmh(PayloadBench.class, Map.of("directory", inputs.packages()));
        double packager = jmh.nanos("packager");
        table.faster("Read all payloads, digest checks off", jmh.nanos("unchecked"), "Eclipse Packager", packager, 1);
        table.faster(
                "Read all payloads, digest checks on",
                jmh.nanos("checked"),
                "Eclipse Packager, which checks none",
                packager,
                0);
    }

    @Setup
    public void list() throws IOException {
        files = RpmFolder.list(Path.of(directory));
    }

    @Benchmark
    public long unchecked() throws IOException {
        return read(Payload::skipDigestChecks);
    }

    @Benchmark
    public long checked() throws IOException {
        return read(UnaryOperator.identity());
    }

    private long read(UnaryOperator<Payload> setting) throws IOException {
        long total = 0;
        for (Path file : files) {
            try (RpmFile rpm = RpmFile.open(file);
                    Payload payload = setting.apply(rpm.payload())) {
                for (PayloadEntry entry : payload) total += drain(entry.content());
            }
        }
        return total;
    }

    @Benchmark
    public long packager() throws IOException {
        long total = 0;
        for (Path file : files) {
            try (RpmInputStream in = new RpmInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
                in.getPayloadHeader();
                CpioArchiveInputStream cpio = in.getCpioStream();
                while (cpio.getNextEntry() != null) total += drain(cpio);
            }
        }
        return total;
    }

    private long drain(InputStream in) throws IOException {
        long total = 0;
        for (int count = in.read(block); count >= 0; count = in.read(block)) total += count;
        return total;
    }
}
