package org.rpm4j.repo.internal.solver;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.PackageData;

/** The architectures that can be installed on a machine, in order of preference, and the test for multilib pairs. */
public final class Architectures {
    static final int UNUSABLE = Integer.MAX_VALUE;

    /** Lists of compatible architectures, best first. A machine can run packages of every later entry in its list. */
    private static final List<List<String>> FAMILIES = List.of(
            List.of("x86_64_v4", "x86_64_v3", "x86_64_v2", "x86_64", "i686", "i586", "i486", "i386"),
            List.of("ia64", "i686", "i586", "i486", "i386"),
            List.of("ppc64p7", "ppc64", "ppc"),
            List.of("s390x", "s390"),
            List.of("armv7hnl", "armv7hl", "armv6hl"),
            List.of("armv7l", "armv6l", "armv5tejl", "armv5tel", "armv4tl", "armv4l"),
            List.of("sparc64v", "sparc64", "sparcv9v", "sparcv9", "sparcv8", "sparc"));

    private final List<String> usable;

    Architectures(String machine) {
        usable = FAMILIES.stream()
                .filter(family -> family.contains(machine))
                .findFirst()
                .map(family -> family.subList(family.indexOf(machine), family.size()))
                .orElse(List.of(machine));
    }

    /**
     * Returns the target architecture: {@code given} if it is not null, or else the most common one among the binary
     * packages.
     *
     * @throws IllegalArgumentException if there are architecture-specific packages and no package fits {@code given}
     */
    static String choose(@Nullable String given, List<PackageData> packages, Consumer<String> warnings) {
        // The usual case needs no count of every package.
        if (given != null
                && !given.equals("noarch")
                && packages.stream()
                        .anyMatch(pkg -> pkg.isBinary() && pkg.arch().equals(given))) return given;
        Map<String, Integer> counts = new TreeMap<>();
        for (PackageData pkg : packages) {
            if (pkg.isBinary()) counts.merge(pkg.arch(), 1, Integer::sum);
        }
        boolean noarch = counts.remove("noarch") != null;
        if (counts.isEmpty()) return given == null ? "noarch" : given;
        if (given != null) {
            if (!Collections.disjoint(new Architectures(given).usable, counts.keySet())) return given;
            String others = "; the packages are for " + String.join(", ", counts.keySet());
            if (!noarch || !isKnown(given))
                throw new IllegalArgumentException("no package fits the architecture " + Syntax.quote(given) + others
                        + "; choose one with Resolver.Builder.arch");
            warnings.accept("only noarch packages fit " + given + others);
            return given;
        }
        int most = Collections.max(counts.values());
        List<String> tied = counts.keySet().stream()
                .filter(arch -> counts.getOrDefault(arch, 0) == most)
                .toList();
        for (String arch : tied) {
            if (new Architectures(arch).usable.containsAll(tied)) return arch;
        }
        warnings.accept("as many packages are for each of " + String.join(", ", tied) + "; " + tied.get(0)
                + " is used unless an architecture is specified");
        return tied.get(0);
    }

    /** Returns the architecture of a system: the best one among its packages that can run the most common one. */
    public static Optional<String> ofSystem(List<PackageData> installed) {
        Map<String, Integer> counts = new TreeMap<>();
        installed.forEach(pkg -> counts.merge(pkg.arch(), 1, Integer::sum));
        // The value is substituted into URLs, so only word characters are allowed.
        counts.keySet().removeIf(name -> name.matches("noarch|src|nosrc") || !name.matches("\\w+"));
        return counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .flatMap(common -> counts.keySet().stream()
                        .filter(arch -> new Architectures(arch).usable.contains(common.getKey()))
                        .max(Comparator.comparingInt(arch -> new Architectures(arch).usable.size())));
    }

    /** Returns whether a machine can install, or build, a package of an architecture. */
    public static boolean canInstall(String machine, String arch) {
        return arch.matches("noarch|src|nosrc") || new Architectures(machine).usable.contains(arch);
    }

    private static boolean isKnown(String arch) {
        return arch.matches("noarch|aarch64|ppc64le|riscv64|loongarch64|mips(64)?(el)?")
                || FAMILIES.stream().anyMatch(family -> family.contains(arch));
    }

    /** Returns dnf's name for the family of an architecture, which is the value of {@code $basearch}. */
    public static String basearch(String arch) {
        return arch.replaceFirst("^i[3-6]86$", "i386")
                .replaceFirst("^x86_64_v.$", "x86_64")
                .replaceFirst("^armv.hn?l$", "armhfp")
                .replaceFirst("^armv.*", "arm")
                .replaceFirst("^ppc64p7$", "ppc64");
    }

    /**
     * Returns 0 for the best architecture, noarch and source packages, a higher rank for a less preferred architecture,
     * or {@link #UNUSABLE} for an incompatible one.
     */
    int rank(PackageData pkg) {
        if (pkg.isSource() || pkg.arch().equals("noarch")) return 0;
        int rank = usable.indexOf(pkg.arch());
        return rank < 0 ? UNUSABLE : rank;
    }

    /** Returns whether two packages of the same name are a multilib pair: one 32-bit and one 64-bit build. */
    static boolean areMultilib(PackageData a, PackageData b) {
        return !a.arch().equals("noarch") && !b.arch().equals("noarch") && is64Bit(a.arch()) != is64Bit(b.arch());
    }

    static boolean is64Bit(String arch) {
        return arch.contains("64") || arch.equals("s390x");
    }
}
