package org.rpm4j.cli.packages;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.metadata.FileInfo;

/** The file filter for {@code extract --include}. It records which patterns have matched, and is thread-safe. */
final class IncludePatterns implements Predicate<FileInfo> {
    private final List<String> patterns;
    private final Set<String> matched = ConcurrentHashMap.newKeySet();

    IncludePatterns(List<String> patterns) {
        this.patterns = List.copyOf(patterns);
    }

    @Override
    public boolean test(FileInfo file) {
        String path = relative(file.path());
        boolean included = patterns.isEmpty();
        for (String pattern : patterns) {
            String wanted = relative(pattern);
            // Also match literally, because a path such as /usr/bin/[ contains glob characters.
            if (wanted.isEmpty()
                    || (path + "/").startsWith(wanted + "/")
                    || Glob.matches(wanted, path)
                    || Glob.matches(wanted + "/*", path)) {
                matched.add(pattern);
                included = true;
            }
        }
        return included;
    }

    private static String relative(String path) {
        return path.replaceAll("^\\.?/|/$", "");
    }

    List<String> unmatched() {
        return patterns.stream().filter(pattern -> !matched.contains(pattern)).toList();
    }
}
