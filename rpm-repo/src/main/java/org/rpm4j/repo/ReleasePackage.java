package org.rpm4j.repo;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Operator;
import org.rpm4j.version.Evr;

/** Reads what an installed release package, such as {@code fedora-release}, says about its distribution. */
final class ReleasePackage {
    /** The capabilities that identify the package, in the order in which dnf looks for them. */
    private static final List<String> CAPABILITIES = List.of(
            "system-release(releasever)",
            "system-release",
            "distribution-release(releasever)",
            "distribution-release",
            "redhat-release",
            "suse-release");

    private static final String PLATFORM = "base-module(platform:";

    private ReleasePackage() {}

    /**
     * Returns {@code releasever}, and {@code releasever_major} and {@code releasever_minor} if the package provides
     * them.
     */
    static Map<String, String> variables(List<RpmPackage> installed) {
        for (String capability : CAPABILITIES) {
            for (RpmPackage pkg : installed) {
                if (pkg.provides().stream().noneMatch(provide -> provide.name().equals(capability))) continue;
                Map<String, String> found = new HashMap<>();
                String own = pkg.evr().version();
                found.put(
                        "releasever",
                        pkg.name().equals(capability)
                                ? own
                                : versionOf(pkg, capability).orElse(own));
                for (String part : List.of("releasever_major", "releasever_minor"))
                    versionOf(pkg, "system-release(" + part + ")").ifPresent(version -> found.put(part, version));
                return found;
            }
        }
        return Map.of();
    }

    private static Optional<String> versionOf(RpmPackage pkg, String capability) {
        return pkg.provides().stream()
                .filter(provide ->
                        provide.name().equals(capability) && provide.operator().equals(Optional.of(Operator.EQUAL)))
                .flatMap(provide -> provide.evr().stream())
                .map(Evr::toString)
                .findFirst();
    }

    /** Returns the stream of the platform module, or "". */
    static String platform(List<RpmPackage> installed) {
        return installed.stream()
                .flatMap(pkg -> pkg.provides().stream())
                .map(Dependency::name)
                .filter(name -> name.startsWith(PLATFORM) && name.endsWith(")"))
                .map(name -> name.substring(PLATFORM.length(), name.length() - 1))
                .findFirst()
                .orElse("");
    }
}
