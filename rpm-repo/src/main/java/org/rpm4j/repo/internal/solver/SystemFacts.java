package org.rpm4j.repo.internal.solver;

import java.util.Optional;
import java.util.Set;
import org.rpm4j.version.Nevra;

/**
 * What a plan needs to know about the target system, apart from its packages.
 *
 * @param runningKernel the output of {@code uname -r}, or "" if the system is not running
 * @param dependencies the packages, as {@code NAME.ARCH}, that were installed only as dependencies; empty if that is
 *     not known
 */
public record SystemFacts(Set<String> protectedNames, String runningKernel, Optional<Set<String>> dependencies) {
    public boolean isRunningKernel(Nevra pkg) {
        return !runningKernel.isEmpty()
                && pkg.name().startsWith("kernel")
                && runningKernel.equals(
                        pkg.evr().version() + "-" + pkg.evr().release().orElse("") + "." + pkg.arch());
    }
}
