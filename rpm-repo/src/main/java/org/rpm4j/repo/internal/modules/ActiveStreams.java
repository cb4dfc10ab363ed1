package org.rpm4j.repo.internal.modules;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Selects the active stream of each module: first the enabled streams, then the defaults, each with the streams that it
 * requires.
 */
final class ActiveStreams {
    private static final String PLATFORM = "platform";
    private static final int MAX_STEPS = 100_000;
    private static final int MAX_DEPTH = 100;

    private final Map<String, Map<String, List<ModuleBuild>>> modules = new TreeMap<>();
    private final Map<String, String> defaults;
    private final Map<String, String> enabled;
    private Map<String, String> chosen = new HashMap<>();
    private int steps;

    /**
     * The streams that the system enables but whose dependencies are not met. As in dnf, they still hide other
     * packages.
     */
    private final Set<String> unmet = new HashSet<>();

    /**
     * Selects the streams. A module that {@code enabled} maps to an empty string is disabled.
     *
     * @param required the modules that the caller enabled, as opposed to the system. Only their unmet dependencies
     *     throw.
     */
    ActiveStreams(
            ModulesYaml yaml,
            Map<String, String> enabled,
            Set<String> required,
            String platform,
            List<String> warnings) {
        this.defaults = yaml.defaults;
        this.enabled = enabled;
        for (ModuleBuild build : yaml.builds)
            modules.computeIfAbsent(build.name(), name -> new TreeMap<>())
                    .computeIfAbsent(build.stream(), stream -> new ArrayList<>())
                    .add(build);
        chosen.put(PLATFORM, platform.isEmpty() ? mostCommonPlatform(yaml.builds) : platform);
        new TreeSet<>(enabled.keySet())
                .stream()
                        .sorted(Comparator.comparing(name -> !required.contains(name)))
                        .forEach(name -> {
                            String stream = enabled.getOrDefault(name, "");
                            List<ModuleBuild> builds = streamsOf(name).get(stream);
                            if (builds == null || activate(name, stream, 0)) return;
                            String problem = "the module stream " + name + ":" + stream + " needs "
                                    + builds.get(0).requires() + ", which does not fit " + new TreeMap<>(chosen);
                            if (required.contains(name)) throw new IllegalArgumentException(problem);
                            warnings.add(problem);
                            unmet.add(name + ":" + stream);
                        });
        defaults.forEach((name, stream) -> {
            if (!enabled.containsKey(name)
                    && !chosen.containsKey(name)
                    && streamsOf(name).containsKey(stream)
                    && !activate(name, stream, 0))
                warnings.add("the default module stream " + name + ":" + stream
                        + " is left out, since the streams or the platform that it needs are not there");
        });
    }

    private static String mostCommonPlatform(List<ModuleBuild> builds) {
        return builds.stream()
                .flatMap(build -> build.requires().stream())
                .flatMap(needs -> needs.getOrDefault(PLATFORM, List.of()).stream())
                .filter(stream -> !stream.startsWith("-"))
                .collect(Collectors.groupingBy(stream -> stream, TreeMap::new, Collectors.counting()))
                .descendingMap()
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse("");
    }

    Map<String, List<ModuleBuild>> streamsOf(String module) {
        return modules.getOrDefault(module, Map.of());
    }

    /**
     * Activates a stream and the streams that it requires. On failure, it restores the previous selection and returns
     * false.
     */
    private boolean activate(String name, String stream, int depth) {
        if (chosen.containsKey(name)) return chosen.get(name).equals(stream);
        if (!enabled.getOrDefault(name, stream).equals(stream)) return false;
        Map<String, String> before = chosen;
        for (ModuleBuild build : streamsOf(name).getOrDefault(stream, List.of())) {
            for (Map<String, List<String>> needs : build.requires()) {
                if (++steps > MAX_STEPS || depth > MAX_DEPTH)
                    throw new IllegalArgumentException("the dependencies among the module streams are too complex");
                chosen = new HashMap<>(before);
                chosen.put(name, stream);
                if (needs.entrySet().stream().allMatch(need -> satisfy(need.getKey(), need.getValue(), depth + 1)))
                    return true;
            }
        }
        chosen = before;
        return false;
    }

    private boolean satisfy(String name, List<String> accepted, int depth) {
        if (chosen.containsKey(name)) return ModuleBuild.accepts(accepted, chosen.get(name));
        List<String> streams = new ArrayList<>(streamsOf(name).keySet());
        streams.sort(Comparator.comparing(stream -> !stream.equals(defaults.get(name))));
        return streams.stream()
                .anyMatch(stream -> ModuleBuild.accepts(accepted, stream) && activate(name, stream, depth));
    }

    boolean isActive(ModuleBuild build) {
        if (unmet.contains(build.toString())) return true;
        return build.stream().equals(chosen.get(build.name()))
                && build.requires().stream()
                        .anyMatch(needs -> needs.entrySet().stream()
                                .allMatch(need -> chosen.containsKey(need.getKey())
                                        && ModuleBuild.accepts(need.getValue(), chosen.get(need.getKey()))));
    }
}
