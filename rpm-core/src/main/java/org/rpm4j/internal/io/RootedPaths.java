package org.rpm4j.internal.io;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** Resolves symbolic links as if inside a chroot, so that no link can point to the host's files. */
public final class RootedPaths {
    private static final int MAX_LINKS = 40;

    private RootedPaths() {}

    /** Looks up the target of a symbolic link. The result is empty for any other path. */
    @FunctionalInterface
    public interface Links {
        Optional<String> targetOf(String path) throws IOException;
    }

    /** Resolves an absolute path as if {@code root} were the root directory. */
    public static Path resolve(Path root, String path) throws IOException {
        String real = follow(path, true, name -> {
            Path file = root.resolve(name.substring(1));
            return Files.isSymbolicLink(file)
                    ? Optional.of(Files.readSymbolicLink(file).toString())
                    : Optional.empty();
        });
        return root.resolve(real.substring(1));
    }

    /**
     * Resolves the symbolic links in an absolute path. A link in the last component is followed only if {@code last} is
     * true.
     */
    public static String follow(String path, boolean last, Links links) throws IOException {
        Deque<String> names = new ArrayDeque<>(List.of(path.split("/", -1)));
        String done = "";
        int followed = 0;
        while (!names.isEmpty()) {
            String name = names.pop();
            if (name.equals("..")) done = done.substring(0, Math.max(0, done.lastIndexOf('/')));
            if (name.isEmpty() || name.equals(".") || name.equals("..")) continue;
            Optional<String> target = last || !names.isEmpty() ? links.targetOf(done + "/" + name) : Optional.empty();
            if (target.isEmpty()) {
                done = done + "/" + name;
                continue;
            }
            if (++followed > MAX_LINKS) throw new FileSystemException(path, null, "its links form a loop");
            if (target.get().startsWith("/")) done = "";
            String[] parts = target.get().split("/", -1);
            for (int i = parts.length - 1; i >= 0; i--) names.push(parts[i]);
        }
        return done.isEmpty() ? "/" : done;
    }
}
