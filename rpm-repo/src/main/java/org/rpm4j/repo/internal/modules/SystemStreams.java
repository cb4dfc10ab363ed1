package org.rpm4j.repo.internal.modules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rpm4j.repo.internal.model.ModuleState;
import org.rpm4j.version.Nevra;

/**
 * Decides which module builds a system uses, for matching advisories. The system's settings come first. For a module
 * that they do not mention, the stream is that of its installed packages, and only then the default.
 */
public final class SystemStreams {
    private final Map<String, List<ModuleBuild>> byArtifact = new HashMap<>();
    private final Map<String, String> enabled = new HashMap<>();
    private final ActiveStreams active;

    /** The streams by the system's settings alone, which are what dnf would use. */
    private final ActiveStreams configured;

    private final ModuleState state;

    /** Selects the streams. {@code labels} maps each installed package to its modularity label, or to "". */
    public SystemStreams(ModuleSet modules, ModuleState state, Map<Nevra, String> labels) {
        for (ModuleBuild build : modules.yaml.builds)
            build.artifacts()
                    .forEach(artifact -> byArtifact
                            .computeIfAbsent(artifact, key -> new ArrayList<>())
                            .add(build));
        this.state = state;
        configured = new ActiveStreams(modules.yaml, state.streams(), Set.of(), state.platform(), new ArrayList<>());
        enabled.putAll(state.streams());
        labels.forEach((nevra, label) -> {
            String[] parts = label.split(":", -1);
            List<String> streams = buildsOf(nevra).stream()
                    .map(ModuleBuild::toString)
                    .distinct()
                    .toList();
            if (parts.length < 2 && streams.size() == 1) parts = streams.get(0).split(":", -1);
            if (parts.length >= 2) enabled.putIfAbsent(parts[0], parts[1]);
        });
        active = new ActiveStreams(modules.yaml, enabled, Set.of(), state.platform(), new ArrayList<>());
    }

    /** Returns the builds that contain a package. */
    public List<ModuleBuild> buildsOf(Nevra pkg) {
        return byArtifact.isEmpty() ? List.of() : byArtifact.getOrDefault(ModuleBuild.artifactOf(pkg), List.of());
    }

    public boolean isActive(ModuleBuild build) {
        return active.isActive(build);
    }

    /**
     * Returns whether the system uses a stream in a context. A context that the metadata no longer has counts if its
     * stream does.
     */
    public boolean uses(String module, String stream, String context) {
        List<ModuleBuild> builds = active.streamsOf(module).getOrDefault(stream, List.of());
        List<ModuleBuild> exact =
                builds.stream().filter(build -> build.context().equals(context)).toList();
        return builds.isEmpty()
                ? stream.equals(enabled.get(module))
                : (exact.isEmpty() ? builds : exact).stream().anyMatch(active::isActive);
    }

    /** Returns whether anything is known of a module's streams. */
    public boolean knows(String module) {
        return enabled.containsKey(module) || !active.streamsOf(module).isEmpty();
    }

    /**
     * Returns whether a module is known to be disabled, or to be reset with no default stream. Only a system that was
     * read has a platform, so without one the settings are unknown.
     */
    public boolean isDisabledOrReset(String module) {
        String stream = state.streams().get(module);
        if (stream != null) return stream.isEmpty();
        Map<String, List<ModuleBuild>> streams = configured.streamsOf(module);
        return !state.platform().isEmpty()
                && !streams.isEmpty()
                && streams.values().stream().flatMap(List::stream).noneMatch(configured::isActive);
    }
}
