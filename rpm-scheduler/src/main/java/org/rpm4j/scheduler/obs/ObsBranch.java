package org.rpm4j.scheduler.obs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.w3c.dom.Element;

/**
 * A plan to branch a package and its reverse dependencies, from {@link ObsServer#planBranch}. Nothing changes on the
 * server until {@link #apply} is called. Immutable.
 *
 * @since 1.1
 */
public final class ObsBranch {
    private final Api api;
    private final String prefix;
    private final Map<String, LocalLinks> links;
    private final Map<String, Set<String>> packages;

    ObsBranch(Api api, String prefix, Map<String, Set<String>> packages, Map<String, LocalLinks> links) {
        this.links = links;
        this.api = api;
        this.prefix = prefix;
        this.packages = packages;
    }

    private String branchOf(String project) {
        return prefix + ":" + project;
    }

    /** Returns a one-line description of each step of the plan. */
    public List<String> steps() {
        List<String> steps = new ArrayList<>();
        packages.forEach((project, names) -> names.forEach(name -> steps.add(step(project, name))));
        if (packages.size() > 1) packages.keySet().forEach(project -> steps.add(step(project)));
        return steps;
    }

    private String step(String project, String name) {
        List<String> linked = requireNonNull(links.get(project)).linksTo(name);
        return "branch " + project + "/" + name + " into " + branchOf(project)
                + (linked.isEmpty() ? "" : ", with the local links " + String.join(", ", linked));
    }

    private String step(String project) {
        return "point the repositories of " + branchOf(project) + " at the other branches";
    }

    /**
     * Performs the steps that are not yet done. After a failure, call it again to perform the rest.
     *
     * @param done receives a line for each step, whether it was done now or earlier
     */
    public void apply(Consumer<String> done) throws IOException {
        for (Map.Entry<String, Set<String>> project : packages.entrySet()) {
            String target = branchOf(project.getKey());
            for (String name : project.getValue()) {
                boolean there = isBranched(project.getKey(), name);
                // OBS would otherwise branch the package's devel project, and take that one's repositories.
                if (!there)
                    api.post(api.address(
                            "?cmd=branch&ignoredevel=1&target_project=" + Api.encode(target),
                            "source",
                            project.getKey(),
                            name));
                done.accept((there ? "already done: " : "done: ") + step(project.getKey(), name));
            }
        }
        for (String project : packages.size() > 1 ? packages.keySet() : Set.<String>of())
            done.accept((repoint(project) ? "done: " : "already done: ") + step(project));
    }

    private boolean isBranched(String project, String name) throws IOException {
        Optional<Element> files = api.find(api.address("", "source", branchOf(project), name), "directory");
        if (files.isPresent() && Api.children(files.get(), "linkinfo").isEmpty())
            throw new IOException(branchOf(project) + "/" + name
                    + " is there, and is not a branch; delete it, or choose another prefix");
        return files.isPresent();
    }

    /**
     * Prepends to each repository's paths the branch of every branched project that its original builds against.
     * Returns whether anything changed.
     */
    private boolean repoint(String project) throws IOException {
        URI url = api.address("", "source", branchOf(project), "_meta");
        Element meta = api.get(url, "project");
        boolean changed = false;
        for (Element repository : Api.children(meta, "repository")) {
            List<Element> paths = Api.children(repository, "path");
            Set<List<String>> present =
                    paths.stream().map(ObsBranch::target).collect(Collectors.toCollection(LinkedHashSet::new));
            for (List<String> below : reachable(present)) {
                if (below.get(0).equals(project) || !packages.containsKey(below.get(0))) continue;
                String own = repositoryOver(below);
                if (present.contains(List.of(branchOf(below.get(0)), own))) continue;
                Element path = meta.getOwnerDocument().createElement("path");
                path.setAttribute("project", branchOf(below.get(0)));
                path.setAttribute("repository", own);
                repository.insertBefore(path, paths.get(0));
                changed = true;
            }
        }
        if (changed) api.put(url, meta);
        return changed;
    }

    private static List<String> target(Element path) {
        return List.of(path.getAttribute("project"), path.getAttribute("repository"));
    }

    /** Follows paths through the projects that are branched. */
    private Set<List<String>> reachable(Set<List<String>> start) throws IOException {
        Set<List<String>> found = new LinkedHashSet<>(start);
        for (Deque<List<String>> queue = new ArrayDeque<>(start); !queue.isEmpty(); ) {
            List<String> next = queue.remove();
            if (!packages.containsKey(next.get(0))) continue;
            Api.children(meta(next.get(0)), "repository").stream()
                    .filter(repository -> repository.getAttribute("name").equals(next.get(1)))
                    .flatMap(repository -> Api.children(repository, "path").stream())
                    .map(ObsBranch::target)
                    .filter(found::add)
                    .forEach(queue::add);
        }
        return found;
    }

    /** Returns the repository of a branch project that builds against one of its original's. */
    private String repositoryOver(List<String> original) throws IOException {
        return Api.children(meta(branchOf(original.get(0))), "repository").stream()
                .filter(repository -> Api.children(repository, "path").stream()
                        .map(ObsBranch::target)
                        .anyMatch(original::equals))
                .map(repository -> repository.getAttribute("name"))
                .findFirst()
                .orElseThrow(() -> new IOException(branchOf(original.get(0)) + " has no repository that builds against "
                        + String.join("/", original) + "; add one"));
    }

    private Element meta(String project) throws IOException {
        return api.get(api.address("", "source", project, "_meta"), "project");
    }
}
