package org.rpm4j.bench;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.eclipse.packager.rpm.RpmTag;
import org.eclipse.packager.rpm.parse.RpmInputStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.redline_rpm.ReadableChannelWrapper;
import org.redline_rpm.Scanner;
import org.redline_rpm.header.Header.HeaderTag;
import org.rpm4j.RpmFile;
import org.rpm4j.RpmFolder;
import org.rpm4j.header.TagSelector;

/** Opens the next package of a directory, takes its name and closes it. */
@State(Scope.Thread)
public class OpenBench {
    @Param("")
    public String directory = "";

    private List<Path> files = List.of();
    private int next;

    static void report(Inputs inputs, Table table) throws Exception {
        Jmh usual = new Jmh(OpenBench.class, Map.of("directory", inputs.packages()));
        Jmh.Score nevra = usual.score("nevra");
        double packager = usual.nanos("packager");
        double all = usual.nanos("all");
        table.faster("Open with `NEVRA`", nevra.nanos(), "Eclipse Packager, which reads every tag", packager, 5);
        table.within("Open with `NEVRA`", nevra.nanos(), "bare open, 4 KB read and close", usual.nanos("bare"), 0);
        table.atMost("Open with `NEVRA`, allocated", nevra.bytes() / 1024, 4, "KB");
        Jmh huge = new Jmh(OpenBench.class, Map.of("directory", inputs.huge()));
        table.faster(
                "Open with `NEVRA`, huge header", huge.nanos("nevra"), "Eclipse Packager", huge.nanos("packager"), 100);
        table.faster("Open with all tags", all, "Eclipse Packager", packager, 3);
        table.faster("Open with all tags", all, "Redline", usual.nanos("redline"), 3);
    }

    @Setup
    public void list() throws IOException {
        files = RpmFolder.list(Path.of(directory));
    }

    private Path next() {
        next = (next + 1) % files.size();
        return files.get(next);
    }

    @Benchmark
    public Object nevra() throws IOException {
        try (RpmFile rpm = RpmFile.open(next(), TagSelector.NEVRA)) {
            return rpm.name();
        }
    }

    @Benchmark
    public Object all() throws IOException {
        try (RpmFile rpm = RpmFile.open(next())) {
            return rpm.name();
        }
    }

    @Benchmark
    public Object bare() throws IOException {
        try (FileChannel channel = FileChannel.open(next())) {
            ByteBuffer buffer = ByteBuffer.allocate(4096);
            channel.read(buffer, 0);
            return buffer;
        }
    }

    @Benchmark
    public Object packager() throws IOException {
        try (RpmInputStream in = new RpmInputStream(new BufferedInputStream(Files.newInputStream(next())))) {
            return in.getPayloadHeader().getTag(RpmTag.NAME);
        }
    }

    @Benchmark
    public Object redline() throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(next()))) {
            return new Scanner()
                    .run(new ReadableChannelWrapper(Channels.newChannel(in)))
                    .getHeader()
                    .getEntry(HeaderTag.NAME)
                    .getValues();
        }
    }
}
