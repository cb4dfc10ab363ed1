package org.rpm4j.internal.io;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmHostException;

/** Builds the exceptions for problems with the JVM or the machine. Each message includes a remedy. */
public final class HostFailures {
    private HostFailures() {}

    /**
     * Reports that the heap is too small. {@code name} identifies the input, and {@code what} is what needed the
     * memory, such as "the headers".
     */
    public static RpmHostException outOfMemory(String name, String what, @Nullable Throwable cause) {
        return new RpmHostException(
                name + ": the Java heap of " + (Runtime.getRuntime().maxMemory() >> 20) + " MiB is too small for "
                        + what + "; raise it with -Xmx",
                cause);
    }

    /**
     * Reports a missing or outdated library. {@code name} identifies the input, {@code task} is a phrase such as
     * "reading xz data", and {@code artifacts} lists the required Maven artifacts.
     */
    public static RpmHostException dependency(String name, String task, String artifacts, Throwable cause) {
        return new RpmHostException(
                name + ": " + task + " needs " + artifacts + ", but what is on the class path is missing or older ("
                        + Failures.reason(cause) + "); add or upgrade it",
                cause);
    }

    /** Reports a missing or outdated commons-compress, or one of its dependencies. */
    public static RpmHostException commonsCompress(String name, String task, LinkageError cause) {
        return dependency(
                name,
                task,
                "org.apache.commons:commons-compress 1.26.1 or later with commons-io 2.15.1 or later, commons-lang3 and commons-codec",
                cause);
    }

    /** Reports a missing or outdated Bouncy Castle, or a mix of versions of its jars. */
    public static RpmHostException bouncyCastle(String name, Throwable cause) {
        return dependency(
                name,
                "OpenPGP",
                "Bouncy Castle 1.81 or later (bcpg-jdk18on, bcprov-jdk18on and bcutil-jdk18on, all of one version)",
                cause);
    }

    /** Reports a native library that could not be unpacked into, or loaded from, the temporary directory. */
    public static RpmHostException nativeLibrary(
            String name, String task, String library, String directory, Throwable cause) {
        return new RpmHostException(
                name + ": " + task + " needs the native library of " + library
                        + ", which cannot be loaded from the temporary directory "
                        + directory + " ("
                        + Failures.reason(cause).lines().findFirst().orElse("")
                        + "); name one that is writable and not mounted noexec with -Djava.io.tmpdir",
                cause);
    }

    /** Reports a temporary directory that is absent, read-only or full. */
    public static RpmHostException temporaryDirectory(String name, String directory, @Nullable IOException cause) {
        return new RpmHostException(
                name + ": the temporary directory " + directory + " cannot be written"
                        + (cause == null ? "" : " (" + Failures.describe(cause) + ")")
                        + "; name another with -Djava.io.tmpdir",
                cause);
    }
}
