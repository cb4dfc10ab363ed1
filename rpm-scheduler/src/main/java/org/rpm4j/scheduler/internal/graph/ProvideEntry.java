package org.rpm4j.scheduler.internal.graph;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Operator;

/**
 * One name that a source package is expected to provide, as in an entry of specs.json.
 *
 * @param rpm the binary package that will provide the name
 * @param testRequires null if the source has no tests
 */
public record ProvideEntry(
        Capability provides,
        SourcePackage source,
        String rpm,
        List<Capability> requires,
        List<Capability> buildRequires,
        @Nullable List<Capability> testRequires) {
    public ProvideEntry {
        Optional<Operator> operator = provides.conditions().get(0).operator();
        if (provides.conditions().size() > 1
                || operator.filter(given -> given != Operator.EQUAL && given != Operator.GREATER_OR_EQUAL)
                        .isPresent())
            throw new IllegalArgumentException("the provide " + provides + " must have no version, = or >=");
    }
}
