package org.rpm4j.repo.internal.buildroot;

import java.util.List;
import java.util.function.Function;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Operator;
import org.rpm4j.version.Evr;

/**
 * What a source package declares about its build. The resolver and the scheduler share this model.
 *
 * @param provides the names that its binary packages are expected to provide
 */
public record SourceDeclaration(
        List<Dependency> buildRequires, List<Dependency> buildConflicts, List<Dependency> provides) {
    /**
     * Reads the declaration from a source package's dependencies. Recent versions of rpm list its subpackages among
     * them; if none is listed, only its own name is expected.
     */
    public static SourceDeclaration of(String name, Evr evr, Function<DependencyKind, List<Dependency>> dependencies) {
        List<Dependency> provides = dependencies.apply(DependencyKind.PROVIDES).stream()
                .filter(provide -> provide.operator().orElse(Operator.EQUAL) == Operator.EQUAL)
                .toList();
        return new SourceDeclaration(
                dependencies.apply(DependencyKind.REQUIRES).stream()
                        .filter(need -> !need.isRpmlib() && !need.isMissingOk())
                        .toList(),
                dependencies.apply(DependencyKind.CONFLICTS),
                provides.isEmpty() ? List.of(Dependency.of(name, Operator.EQUAL, evr)) : provides);
    }
}
