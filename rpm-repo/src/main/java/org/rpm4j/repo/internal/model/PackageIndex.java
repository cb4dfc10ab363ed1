package org.rpm4j.repo.internal.model;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import org.rpm4j.dependency.Dependency;

/**
 * The packages of one repository, with lookups by provide, obsolete and path. Lookups identify a package by its
 * position in {@link #packages}. Implementations are thread-safe.
 */
public interface PackageIndex {
    List<PackageData> packages();

    /**
     * Visits each provide with the given name, and the binary package that has it. Every package implicitly provides
     * its own name and version.
     */
    void forEachProvide(String name, ObjIntConsumer<Dependency> action);

    /** Visits each binary package that obsoletes any version of a name. */
    void forEachObsoleter(String name, IntConsumer action);

    /** Visits each binary package whose primary metadata lists one of the paths. */
    void forEachOwner(Set<String> paths, ObjIntConsumer<String> action);

    /** Returns the paths that occur in the file dependencies of these packages. */
    Collection<String> namedPaths();
}
