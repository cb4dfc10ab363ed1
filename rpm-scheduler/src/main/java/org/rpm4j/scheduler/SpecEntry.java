package org.rpm4j.scheduler;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.ProvideEntry;
import org.rpm4j.scheduler.internal.graph.SourcePackage;

/**
 * One name that a source package will provide, as in an entry of specs.json. Immutable; each {@code with} method
 * returns a copy.
 */
public final class SpecEntry {
    final ProvideEntry entry;

    private SpecEntry(ProvideEntry entry) {
        this.entry = entry;
    }

    /**
     * Returns an entry with no requirements and no tests.
     *
     * @param provides the name, with its version if it has one
     * @param srpm the path of the source package
     * @param rpm the path or file name of the binary package that will provide the name
     * @throws IllegalArgumentException unless the provide has no version, {@code =} or {@code >=}
     */
    public static SpecEntry of(Constraint provides, String srpm, String rpm) {
        return new SpecEntry(new ProvideEntry(
                provides.capability,
                new SourcePackage(srpm, "", "", "", ""),
                requireNonNull(rpm),
                List.of(),
                List.of(),
                null));
    }

    /** Returns a copy with these run-time requirements of the binary package. */
    public SpecEntry withRequires(List<Constraint> needs) {
        return with(Constraint.unwrap(needs), entry.buildRequires(), entry.testRequires());
    }

    /** Returns a copy with these build requirements. */
    public SpecEntry withBuildRequires(List<Constraint> needs) {
        return with(entry.requires(), Constraint.unwrap(needs), entry.testRequires());
    }

    /** Returns a copy whose source has tests, with this complete list of their requirements. */
    public SpecEntry withTests(List<Constraint> needs) {
        return with(entry.requires(), entry.buildRequires(), Constraint.unwrap(needs));
    }

    private SpecEntry with(
            List<Capability> requires, List<Capability> buildRequires, @Nullable List<Capability> testRequires) {
        return new SpecEntry(
                new ProvideEntry(entry.provides(), entry.source(), entry.rpm(), requires, buildRequires, testRequires));
    }

    @Override
    public String toString() {
        return entry.provides() + " from " + entry.source().fileName();
    }
}
