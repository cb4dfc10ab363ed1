package org.rpm4j.cli.packages;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.metadata.FileInfo;

/** The patterns of {@code extract --include}, which remember whether each has matched. Safe for several threads. */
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
            // A name such as /usr/bin/[ is also taken literally.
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
