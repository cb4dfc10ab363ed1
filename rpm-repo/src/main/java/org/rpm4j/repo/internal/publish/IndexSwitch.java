package org.rpm4j.repo.internal.publish;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.internal.io.AtomicFile;

/**
 * Replaces repomd.xml and its signature together atomically. No system call renames two files at once, so both
 * temporarily become symbolic links through a third link, which is then switched from the old pair to the new one.
 */
final class IndexSwitch {
    static final String INDEX = "repomd.xml";
    private static final String SIGNATURE = INDEX + ".asc";
    private static final String POINTER = ".rpm4j-current";

    private IndexSwitch() {}

    static void replace(Path directory, byte[] index, Optional<byte[]> signature) throws IOException {
        Map<String, Optional<byte[]>> pair = Map.of(INDEX, Optional.of(index), SIGNATURE, signature);
        if (Files.exists(directory.resolve(INDEX))
                && (signature.isPresent() || Files.exists(directory.resolve(SIGNATURE)))) {
            try {
                switchByLinks(directory, pair);
            } catch (UnsupportedOperationException | FileSystemException noLinks) {
                // Without symbolic links, fall back to the two separate renames below.
            }
        }
        for (String name : List.of(SIGNATURE, INDEX)) put(directory.resolve(name), requireNonNull(pair.get(name)));
    }

    private static void switchByLinks(Path directory, Map<String, Optional<byte[]>> pair) throws IOException {
        String prefix = ".rpm4j-" + System.nanoTime();
        Path old = Files.createDirectory(directory.resolve(prefix + "-old"));
        Path next = Files.createDirectory(directory.resolve(prefix + "-new"));
        for (Map.Entry<String, Optional<byte[]>> file : pair.entrySet()) {
            if (Files.exists(directory.resolve(file.getKey())))
                Files.copy(directory.resolve(file.getKey()), old.resolve(file.getKey()));
            put(next.resolve(file.getKey()), file.getValue());
        }
        link(directory, POINTER, prefix + "-old");
        for (String name : pair.keySet()) link(directory, name, POINTER + "/" + name);
        link(directory, POINTER, prefix + "-new");
    }

    private static void link(Path directory, String name, String target) throws IOException {
        Path part = directory.resolve(".rpm4j-link.part");
        Files.deleteIfExists(part);
        Files.move(
                Files.createSymbolicLink(part, Path.of(target)),
                directory.resolve(name),
                StandardCopyOption.ATOMIC_MOVE);
    }

    private static void put(Path file, Optional<byte[]> content) throws IOException {
        if (content.isPresent()) {
            AtomicFile.write(file, content.get());
        } else {
            Files.deleteIfExists(file);
        }
    }
}
