package org.rpm4j.write.internal.compress;

import java.io.IOException;
import java.io.OutputStream;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.codec.ZstdNative;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.HostFailures;

/** Opens a compressor. Each library is loaded only when its format is asked for. */
public final class Compressors {
    private Compressors() {}

    /** Takes rpm's name of a codec, or "" for none, and the name of the output for errors. */
    public static OutputStream open(String codec, int level, OutputStream out, String name, Limits limits)
            throws IOException {
        // The calling thread reads and hashes, and counts against the limit.
        int workers = Parallel.threads(limits, Runtime.getRuntime().availableProcessors() + 1) - 1;
        try {
            return switch (codec) {
                case "gzip" -> new ParallelGzip(out, level, workers);
                case "xz" -> ParallelXz.open(out, level, workers);
                case "zstd" -> ZstdNative.compress(out, name, level, workers);
                default -> out;
            };
        } catch (LinkageError e) {
            throw HostFailures.dependency(
                    name,
                    "writing " + codec + " data",
                    codec.equals("xz") ? "org.tukaani:xz" : "com.github.luben:zstd-jni",
                    e);
        }
    }
}
