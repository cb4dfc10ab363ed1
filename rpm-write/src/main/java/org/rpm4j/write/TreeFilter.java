package org.rpm4j.write;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Selects the paths of a tree by Ant-style patterns. A pattern without a wildcard, or with a final slash, also matches
 * what is below it.
 */
final class TreeFilter {
    private final Map<String, Pattern> includes = new LinkedHashMap<>();
    private final Map<String, Pattern> excludes = new LinkedHashMap<>();

    void include(String pattern) {
        includes.put(pattern, compile(pattern));
    }

    void exclude(String pattern) {
        excludes.put(pattern, compile(pattern));
    }

    boolean isEmpty() {
        return includes.isEmpty() && excludes.isEmpty();
    }

    private static Pattern compile(String pattern) {
        StringBuilder regex = new StringBuilder();
        for (String name : pattern.strip().replace('\\', '/').split("/", -1)) {
            if (name.isEmpty() || name.equals(".")) continue;
            regex.append(
                    name.equals("**")
                            ? "(/.*)?"
                            : "/"
                                    + Pattern.quote(name)
                                            .replace("*", "\\E[^/]*\\Q")
                                            .replace("?", "\\E[^/]\\Q"));
        }
        boolean withContents = pattern.strip().matches("(?s)[^*?]*|.*[/\\\\]");
        return Pattern.compile(regex + (withContents ? "(/.*)?" : ""), Pattern.DOTALL);
    }

    /**
     * Returns the selected paths and the directories above them.
     *
     * @param paths each relative to the top of the tree with a leading slash, and "" for the top itself
     * @param unmatched is given each include pattern that matches nothing
     */
    Set<String> select(Set<String> paths, Consumer<String> unmatched) {
        includes.forEach((text, pattern) -> {
            if (paths.stream().noneMatch(pattern.asMatchPredicate())) unmatched.accept(text);
        });
        Set<String> selected = new TreeSet<>();
        for (String path : paths) {
            if (matches(excludes, path) || !(includes.isEmpty() || matches(includes, path))) continue;
            String above = path;
            while (selected.add(above) && !above.isEmpty()) above = above.substring(0, above.lastIndexOf('/'));
        }
        return selected;
    }

    private static boolean matches(Map<String, Pattern> patterns, String path) {
        return patterns.values().stream()
                .anyMatch(pattern -> pattern.matcher(path).matches());
    }

    boolean hasIncludes() {
        return !includes.isEmpty();
    }
}
