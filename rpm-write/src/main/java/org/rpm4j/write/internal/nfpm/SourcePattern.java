package org.rpm4j.write.internal.nfpm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.write.internal.layout.LocalFiles;

/** Expands the {@code src} path or glob of an nfpm contents entry, and computes each file's path in the package. */
public final class SourcePattern {
    private SourcePattern() {}

    /** Returns the matching files, keyed by their paths in the package. The map is empty if nothing matches. */
    public static Map<String, Path> expand(Path base, String source, String target, boolean globbing)
            throws IOException {
        int firstWildcard = globbing ? source.replaceAll("[*?\\[{]", "*").indexOf('*') : -1;
        String fixed = firstWildcard < 0 ? source : source.substring(0, source.lastIndexOf('/', firstWildcard) + 1);
        Path top = base.resolve(fixed);
        if (firstWildcard < 0 && Files.exists(top, LinkOption.NOFOLLOW_LINKS) && !Files.isDirectory(top))
            return Map.of(target.endsWith("/") ? target + top.getFileName() : target, top);
        if (!Files.isDirectory(top)) return Map.of();
        Path real = top.toRealPath();
        PathMatcher matcher = matcher(real, firstWildcard < 0 ? "**" : source.substring(fixed.length()));
        List<Path> found;
        try (Stream<Path> walk = Files.walk(real)) {
            found = walk.filter(file -> !Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS))
                    .map(real::relativize)
                    .filter(file -> IntStream.rangeClosed(1, file.getNameCount())
                            .anyMatch(depth -> matcher.matches(file.subpath(0, depth))))
                    .sorted()
                    .toList();
        }
        int shared = firstWildcard < 0 || found.isEmpty() ? 0 : commonDirectoryDepth(found);
        Map<String, Path> files = new LinkedHashMap<>();
        for (Path file : found) {
            Path kept = file.subpath(target.endsWith("/") ? file.getNameCount() - 1 : shared, file.getNameCount());
            String inside = target + (target.endsWith("/") ? "" : "/") + LocalFiles.text(kept, real.resolve(file));
            if (files.put(inside, real.resolve(file)) != null)
                throw new IllegalArgumentException("the path " + inside + " is in the package twice");
        }
        return files;
    }

    private static PathMatcher matcher(Path top, String pattern) {
        // In nfpm, **/ also matches zero directories. Java's glob braces cannot be nested, so it is rewritten only
        // outside braces.
        String glob = pattern.replaceFirst("/+$", "").replaceAll("(?<=^|/)\\*\\*/(?![^{]*})", "{**/,}");
        try {
            return top.getFileSystem().getPathMatcher("glob:" + glob);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    "the pattern " + Syntax.quote(pattern) + " is malformed: "
                            + e.getDescription().toLowerCase(Locale.ROOT),
                    e);
        }
    }

    private static int commonDirectoryDepth(List<Path> files) {
        for (int depth = 0; ; depth++) {
            for (Path file : files) {
                if (file.getNameCount() == depth + 1
                        || !file.getName(depth).equals(files.get(0).getName(depth))) return depth;
            }
        }
    }
}
