package org.rpm4j.repo.internal.modules;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.PackageData;

/**
 * A request for module profiles, written {@code @NAME[:STREAM[:VERSION[:CONTEXT]]][/PROFILE]}. Each part may be a glob
 * pattern. The methods throw {@link IllegalArgumentException} with a message for the user if it cannot be satisfied.
 */
public final class ProfileRequest {
    private final ModuleSet modules;
    private final String profile;
    private final List<ModuleBuild> matching;

    private ProfileRequest(ModuleSet modules, String profile, List<ModuleBuild> matching) {
        this.modules = modules;
        this.profile = profile;
        this.matching = matching;
    }

    /** Parses a request. It returns empty if no module matches, in which case dnf looks for a group. */
    public static Optional<ProfileRequest> parse(String request, ModuleSet modules) {
        String[] halves = request.substring(1).split("/", 2);
        String[] parts = halves[0].split(":", -1);
        List<ModuleBuild> matching = modules.yaml.builds.stream()
                .filter(build -> matches(parts, build))
                .toList();
        return matching.isEmpty()
                ? Optional.empty()
                : Optional.of(new ProfileRequest(modules, halves.length > 1 ? halves[1] : "", matching));
    }

    /** Returns the streams that some requests need, or an empty map if all of those are active already. */
    public static Map<String, String> streamsToEnable(Collection<String> requests, Supplier<ModuleSet> modules) {
        Map<String, String> streams = new TreeMap<>();
        boolean allActive = true;
        for (String request : requests) {
            Optional<ProfileRequest> parsed =
                    request.startsWith("@") ? parse(request, modules.get()) : Optional.empty();
            if (parsed.isEmpty()) continue;
            allActive &= parsed.get().isActive();
            parsed.get().streams().forEach((module, stream) -> {
                if (!stream.equals(streams.computeIfAbsent(module, key -> stream)))
                    throw new IllegalArgumentException("only one stream of " + module + " can be enabled");
            });
        }
        return allActive ? Map.of() : streams;
    }

    /** Returns the end of the message for a request that names a known module but none of its streams, or else "". */
    public static String hintFor(String request, ModuleSet modules) {
        String name = request.substring(1).replaceFirst("[:/].*", "");
        Set<String> streams = modules.streams.streamsOf(name).keySet();
        return streams.isEmpty() ? "" : "; the module " + name + " has the streams " + String.join(", ", streams);
    }

    private static boolean matches(String[] parts, ModuleBuild build) {
        List<String> fields =
                List.of(build.name(), build.stream(), build.version().toString(), build.context());
        // An empty part precedes the architecture, which the repository's own already decides.
        for (int i = 0; i < Math.min(parts.length, fields.size()) && (i == 0 || !parts[i].isEmpty()); i++) {
            if (!Glob.matches(parts[i], fields.get(i))) return false;
        }
        return true;
    }

    /** Returns the stream of each module that the request enables. */
    private Map<String, String> streams() {
        Map<String, Set<String>> offered = new TreeMap<>();
        matching.forEach(build ->
                offered.computeIfAbsent(build.name(), name -> new TreeSet<>()).add(build.stream()));
        Map<String, String> chosen = new TreeMap<>();
        offered.forEach((name, streams) -> chosen.put(name, choose(name, streams)));
        return chosen;
    }

    private String choose(String module, Set<String> streams) {
        if ("".equals(modules.requested.get(module)))
            throw new IllegalArgumentException("the module " + module + " is disabled");
        String enabled = modules.enabled.getOrDefault(module, "");
        if (!enabled.isEmpty() && !streams.contains(enabled))
            throw new IllegalArgumentException(
                    "the stream " + module + ":" + enabled + " is enabled, and a request cannot switch it;"
                            + " choose the other with Resolver.Builder.enableStream");
        if (streams.size() == 1) return streams.iterator().next();
        String usual = enabled.isEmpty() ? modules.yaml.defaults.getOrDefault(module, "") : enabled;
        if (streams.contains(usual)) return usual;
        throw new IllegalArgumentException(
                "the module " + module + " has no default stream; name one of " + String.join(", ", streams));
    }

    /** Returns whether the streams that the request needs are active already. */
    private boolean isActive() {
        return streams().entrySet().stream()
                .allMatch(stream ->
                        !activeBuilds(stream.getKey(), stream.getValue()).isEmpty());
    }

    private List<ModuleBuild> activeBuilds(String module, String stream) {
        return matching.stream()
                .filter(build ->
                        build.name().equals(module) && build.stream().equals(stream) && modules.streams.isActive(build))
                .toList();
    }

    /** Returns the names of the packages in the profiles. */
    public Set<String> packageNames() {
        Set<String> names = new LinkedHashSet<>();
        streams().forEach((module, stream) -> {
            ModuleBuild newest = activeBuilds(module, stream).stream()
                    .max(Comparator.comparing(ModuleBuild::version))
                    .orElseThrow(() -> new IllegalArgumentException("no matching build of " + module + ":" + stream
                            + " fits the platform and the other streams"));
            profilesOf(newest).forEach(name -> names.addAll(newest.profiles().getOrDefault(name, List.of())));
        });
        return names;
    }

    private List<String> profilesOf(ModuleBuild build) {
        Set<String> all = build.profiles().keySet();
        List<String> wanted = profile.isEmpty()
                ? modules.yaml.defaultProfiles.getOrDefault(build.toString(), List.of())
                : all.stream().filter(name -> Glob.matches(profile, name)).toList();
        if (!wanted.isEmpty() && all.containsAll(wanted)) return wanted;
        throw new IllegalArgumentException(build
                + (profile.isEmpty() ? " has no default profile" : " has no profile " + Syntax.quote(profile))
                + (all.isEmpty() ? "" : "; it has " + String.join(", ", all)));
    }

    /** Returns whether a package belongs to one of the requested builds. */
    public boolean contains(PackageData pkg) {
        String artifact = ModuleBuild.artifactOf(pkg.nevra());
        return matching.stream().anyMatch(build -> build.artifacts().contains(artifact));
    }
}
