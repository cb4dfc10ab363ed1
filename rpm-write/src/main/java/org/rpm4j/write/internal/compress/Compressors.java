package org.rpm4j.write.internal.compress;

import java.io.IOException;
import java.io.OutputStream;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.codec.ZstdNative;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.HostFailures;

/** Creates compressing streams. Each compression library is loaded only when its format is used. */
public final class Compressors {
    private Compressors() {}

    /**
     * Opens a compressing stream.
     *
     * @param codec rpm's name for the compressor, or an empty string for none
     * @param name the output name to use in error messages
     */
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
