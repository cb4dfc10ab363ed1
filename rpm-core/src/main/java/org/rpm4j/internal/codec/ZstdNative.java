package org.rpm4j.internal.codec;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import com.github.luben.zstd.util.Native;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.internal.io.TemporaryFiles;

/**
 * Wraps all use of zstd-jni, which unpacks a native library into the temporary directory when this class is
 * initialised.
 */
public final class ZstdNative {
    /** A failed load is not repeated, since each attempt would unpack the library again. */
    private static final Optional<LinkageError> FAILURE = load();

    private ZstdNative() {}

    private static Optional<LinkageError> load() {
        try {
            Native.load();
            return Optional.empty();
        } catch (LinkageError e) {
            return Optional.of(e);
        }
    }

    static boolean isAvailable() {
        return FAILURE.isEmpty();
    }

    /**
     * Returns the exception for a task, such as "writing zstd data", that needs the library when it could not be
     * loaded.
     */
    static RpmHostException unavailable(String name, String task) {
        LinkageError cause = FAILURE.orElseThrow();
        return cause instanceof NoClassDefFoundError
                ? HostFailures.dependency(name, task, "com.github.luben:zstd-jni", cause)
                : HostFailures.nativeLibrary(
                        name,
                        task,
                        "zstd-jni",
                        System.getProperty("ZstdTempFolder", TemporaryFiles.directory()),
                        cause);
    }

    /**
     * Opens a compressor with the given number of native worker threads. With zero, it compresses on the calling
     * thread.
     */
    public static OutputStream compress(OutputStream out, String name, int level, int workers) throws IOException {
        if (!isAvailable()) throw unavailable(name, "writing zstd data");
        return Calls.compress(out, level, workers);
    }

    /** Isolates the references to zstd-jni types, so that the outer class still works if the jar is missing. */
    static final class Calls {
        private Calls() {}

        static OutputStream compress(OutputStream out, int level, int workers) throws IOException {
            return new ZstdOutputStreamNoFinalizer(out, level).setWorkers(workers);
        }

        static InputStream decompress(InputStream in, long windowBytes) throws IOException {
            int windowLog = Math.max(10, Math.min(31, 63 - Long.numberOfLeadingZeros(windowBytes)));
            return new ZstdInputStreamNoFinalizer(in).setLongMax(windowLog);
        }

        /** Decompresses whole frames, and throws {@link IllegalArgumentException} if they are damaged. */
        static byte[] decompress(byte[] stored, byte @Nullable [] dictionary, int length) {
            try {
                return dictionary == null || dictionary.length == 0
                        ? Zstd.decompress(stored, length)
                        : Zstd.decompress(stored, dictionary, length);
            } catch (ZstdException e) {
                throw new IllegalArgumentException(e.getMessage(), e);
            }
        }

        static boolean exceedsMemoryLimit(Exception e) {
            return e instanceof ZstdIOException zstd && zstd.getErrorCode() == Zstd.errFrameParameterWindowTooLarge();
        }

        static boolean isOutOfMemory(Exception e) {
            return e instanceof ZstdIOException zstd && zstd.getErrorCode() == Zstd.errMemoryAllocation();
        }
    }
}
