package org.rpm4j.scheduler.obs;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.w3c.dom.Element;

/**
 * A snapshot of the build results of an OBS project. Immutable.
 *
 * @since 1.1
 */
public final class ObsResults {
    private static final Set<String> UNSETTLED =
            Set.of("blocked", "scheduled", "dispatching", "building", "signing", "finished", "scheduling");
    private static final Set<String> GOOD = Set.of("succeeded", "disabled", "excluded", "locked");

    private final List<Status> statuses = new ArrayList<>();
    final List<List<String>> targets = new ArrayList<>();
    private boolean stable = true;

    /**
     * The build status of one package for one repository and architecture.
     *
     * @param name the package name; empty if the repository itself is broken
     * @param code the OBS status code, such as {@code failed}
     */
    public record Status(String repository, String arch, String name, String code, Optional<String> details) {
        /** Returns whether the code is {@code succeeded}, {@code disabled}, {@code excluded} or {@code locked}. */
        public boolean isGood() {
            return GOOD.contains(code);
        }

        @Override
        public String toString() {
            return repository + "/" + arch + (name.isEmpty() ? "" : " " + name) + ": " + code
                    + details.map(text -> " (" + text + ")").orElse("");
        }
    }

    ObsResults(Element list) {
        for (Element result : Api.children(list, "result")) {
            String repository = result.getAttribute("repository");
            String arch = result.getAttribute("arch");
            String code = result.getAttribute(result.hasAttribute("code") ? "code" : "state");
            targets.add(List.of(repository, arch));
            stable &= !result.hasAttribute("dirty") && !code.equals("unknown") && !UNSETTLED.contains(code);
            if (code.equals("broken"))
                statuses.add(new Status(repository, arch, "", code, present(result.getAttribute("details"))));
            for (Element status : Api.children(result, "status")) {
                stable &= !UNSETTLED.contains(status.getAttribute("code")) && !status.hasAttribute("dirty");
                statuses.add(new Status(
                        repository,
                        arch,
                        status.getAttribute("package"),
                        status.getAttribute("code"),
                        present(Api.children(status, "details").stream()
                                .map(Element::getTextContent)
                                .collect(Collectors.joining("; ")))));
            }
        }
    }

    private static Optional<String> present(String text) {
        return Optional.of(text.strip()).filter(value -> !value.isEmpty());
    }

    /** Returns the status of each package for each repository and architecture. */
    public List<Status> statuses() {
        return Collections.unmodifiableList(statuses);
    }

    /** Returns whether nothing is scheduled, building or out of date. */
    public boolean isStable() {
        return stable;
    }

    /**
     * Returns whether the results are {@linkplain #isStable() stable} and not empty, and every status is
     * {@linkplain Status#isGood() good}.
     */
    public boolean isSuccessful() {
        return stable && !statuses.isEmpty() && statuses.stream().allMatch(Status::isGood);
    }

    /** Returns the number of statuses with each code, sorted by code. */
    public Map<String, Long> summary() {
        return Collections.unmodifiableMap(
                statuses.stream().collect(Collectors.groupingBy(Status::code, TreeMap::new, Collectors.counting())));
    }

    /** Returns whether no package is listed, and not because the project has none. */
    boolean hidesItsPackages() {
        return statuses.isEmpty()
                ? !stable
                : statuses.stream().allMatch(status -> status.name().isEmpty());
    }
}
