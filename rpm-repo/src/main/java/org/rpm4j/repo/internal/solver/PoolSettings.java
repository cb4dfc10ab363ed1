package org.rpm4j.repo.internal.solver;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.repo.internal.model.Machine;
import org.rpm4j.repo.internal.model.PackageData;

/**
 * The settings of a resolver, apart from its repositories.
 *
 * @param arch the target architecture, or null for the most common one among the packages
 * @param hidden the packages that modular filtering hides, each with the reason
 * @param given capabilities that are treated as already provided
 * @param installed the packages of the target system, which must also be in one of the repositories
 */
public record PoolSettings(
        @Nullable String arch,
        Set<PackageData> excluded,
        Set<PackageData> preferred,
        Map<PackageData, String> hidden,
        List<Dependency> given,
        Machine machine,
        Set<PackageData> installed) {}
