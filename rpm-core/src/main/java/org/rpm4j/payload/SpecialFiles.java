package org.rpm4j.payload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;

/**
 * Creates the files that Java has no API for: device nodes, named pipes, and symbolic links whose targets have repeated
 * slashes.
 */
final class SpecialFiles {
    private SpecialFiles() {}

    static void createNode(FileInfo file, Path path) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "mknod",
                path.toFile().getPath(),
                file.type() == FileType.FIFO ? "p" : file.type() == FileType.BLOCK_DEVICE ? "b" : "c"));
        file.deviceNumber()
                .ifPresent(number ->
                        command.addAll(List.of(Integer.toString(number >> 8), Integer.toString(number & 0xff))));
        run(command);
    }

    /** Creates a symbolic link, and returns false if repeated slashes had to be dropped from its target. */
    static boolean createSymbolicLink(Path link, byte[] targetBytes) throws IOException {
        Path target = RawNames.linkPath(link.getFileSystem(), targetBytes);
        boolean exact = !RawNames.isUnix(link.getFileSystem())
                || RawNames.slashes(target.toString()) == RawNames.slashes(new String(targetBytes, ISO_8859_1));
        if (!exact) {
            // A Path cannot represent three consecutive slashes, or two at either end.
            try {
                run(List.of(
                        "sh",
                        "-c",
                        "t=$(printf \"$1\"x) && ln -s -- \"${t%x}\" \"$2\"",
                        "sh",
                        RawNames.octalEscapes(targetBytes),
                        link.toString()));
                return true;
            } catch (IOException noShell) {
                Failures.checkInterrupt();
            }
        }
        Files.createSymbolicLink(link, target);
        return exact;
    }

    private static void run(List<String> command) throws IOException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        try (InputStream output = process.getInputStream()) {
            String message = new String(output.readAllBytes(), UTF_8).strip();
            if (process.waitFor() != 0) throw new IOException(message);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
    }
}
