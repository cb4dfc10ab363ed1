package org.rpm4j.image;

import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.rpm4j.internal.text.Syntax;

/** Maps rpm's architectures to OCI platforms. */
final class Platforms {
    private static final Map<String, String> BY_PATTERN = Map.of(
            "x86_64(_v[234])?|amd64",
            "amd64",
            "i[3-6]86|athlon",
            "386",
            "aarch64",
            "arm64",
            "armv7h?n?l",
            "arm/v7",
            "armv6h?l",
            "arm/v6",
            "ppc64le",
            "ppc64le",
            "ppc64",
            "ppc64",
            "s390x",
            "s390x",
            "riscv64",
            "riscv64",
            "loongarch64",
            "loong64");

    private Platforms() {}

    static String requireKnown(String arch) {
        of(arch);
        return arch;
    }

    private static String of(String arch) {
        return BY_PATTERN.entrySet().stream()
                .filter(entry -> arch.matches(entry.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "no container platform is known for the architecture " + Syntax.quote(arch)));
    }

    /** Returns ARCH or ARCH/VARIANT for these architectures and the base's platform, or empty if nothing tells. */
    static Optional<String> common(Collection<String> arches, Optional<String> base) {
        Set<String> found = new TreeSet<>();
        arches.stream().filter(arch -> !arch.equals("noarch")).forEach(arch -> found.add(of(arch)));
        base.filter(name -> found.stream().noneMatch(own -> own.startsWith(name + "/")))
                .ifPresent(found::add);
        if (found.contains("amd64") && !base.equals(Optional.of("386"))) found.remove("386");
        if (found.size() > 1)
            throw new IllegalArgumentException("an image has one platform, but its packages"
                    + (base.isPresent() ? " and base" : "") + " are for " + String.join(" and ", found));
        return found.stream().findFirst();
    }
}
