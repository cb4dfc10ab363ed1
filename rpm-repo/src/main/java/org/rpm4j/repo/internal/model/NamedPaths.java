package org.rpm4j.repo.internal.model;

import java.util.List;
import java.util.Set;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Expression;

/**
 * Collects the paths in a package's file dependencies, such as {@code Requires: /bin/sh}, including those inside rich
 * dependencies.
 */
public final class NamedPaths {
    private static final List<DependencyKind> KINDS_WITH_PATHS = List.of(
            DependencyKind.REQUIRES,
            DependencyKind.CONFLICTS,
            DependencyKind.RECOMMENDS,
            DependencyKind.SUGGESTS,
            DependencyKind.SUPPLEMENTS,
            DependencyKind.ENHANCES);

    private NamedPaths() {}

    public static void collect(PackageData pkg, Set<String> paths) {
        for (DependencyKind kind : KINDS_WITH_PATHS) {
            for (Dependency dependency : pkg.dependencies(kind)) collect(dependency, paths);
        }
        for (Dependency hint : pkg.orderHints()) collect(hint, paths);
    }

    private static void collect(Dependency dependency, Set<String> paths) {
        if (dependency.name().startsWith("/")) paths.add(dependency.name());
        if (!dependency.isRich() || !dependency.name().contains("/")) return;
        try {
            collect(dependency.expression(), paths);
        } catch (IllegalArgumentException malformed) {
            // The solver reports the malformed dependency if a query reaches it.
        }
    }

    private static void collect(Expression expression, Set<String> paths) {
        if (expression instanceof Expression.Simple simple) collect(simple.dependency(), paths);
        expression.operands().forEach(operand -> collect(operand, paths));
    }
}
