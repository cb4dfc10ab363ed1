package org.rpm4j.image;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.installed.internal.files.ImageFiles;
import org.rpm4j.repo.internal.files.DirectoryLinks;

/**
 * Finds the program, links and variables that lead nowhere in the finished image. A scriptlet would often have repaired
 * them.
 */
final class BrokenReferences {
    private static final int MAX_NAMED = 5;

    private final BaseImage base;
    private final RootTree tree;
    private final DirectoryLinks baseLinks;

    BrokenReferences(BaseImage base, RootTree tree) throws IOException {
        this.base = base;
        this.tree = tree;
        baseLinks = new DirectoryLinks(Map.of(), base::linkAt);
    }

    void report(ImageConfiguration configuration, Collection<String> warnings) throws IOException {
        Optional<String> program = configuration.program(base.configuration).filter(path -> path.startsWith("/"));
        if (program.isPresent() && tree.at(tree.links.follow(program.get())).isEmpty())
            warnings.add(
                    "the image has no " + program.get() + " to run; if a scriptlet would have linked it, add the link");
        if (!tree.erasesAnything()) return;
        List<String> links = new ArrayList<>();
        for (String link : base.files().map(ImageFiles::symbolicLinks).orElse(List.of())) {
            if (tree.at(link).isPresent() && !tree.nodes.containsKey(link) && isLost(link)) links.add(link);
        }
        if (!links.isEmpty())
            warnings.add("links of the base lead to files that are removed, so add them again: "
                    + String.join(", ", links.subList(0, Math.min(links.size(), MAX_NAMED)))
                    + (links.size() > MAX_NAMED ? " and " + (links.size() - MAX_NAMED) + " more" : ""));
        for (String variable : configuration.variables(base.configuration)) {
            String[] parts = variable.split("=", 2);
            for (String path : parts[1].split(":", -1)) {
                if (path.startsWith("/") && isLost(path))
                    warnings.add(parts[0] + " names " + path + ", which is removed");
            }
        }
    }

    /** Returns whether a path led to a file in the base, and no longer does. */
    private boolean isLost(String path) throws IOException {
        try {
            return base.node(baseLinks.follow(path)).isPresent()
                    && tree.at(tree.links.follow(path)).isEmpty();
        } catch (FileSystemException loop) {
            return false;
        }
    }
}
