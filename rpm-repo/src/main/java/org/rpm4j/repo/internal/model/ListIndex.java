package org.rpm4j.repo.internal.model;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.internal.concurrent.Lazy;

/** A {@link PackageIndex} over an in-memory list. Each lookup table is built once and shared by all resolvers. */
public final class ListIndex implements PackageIndex {
    private final List<PackageData> packages;
    private final Lazy<Table> provides;
    private final Lazy<Table> obsoletes = new Lazy<>(() -> table(pkg -> pkg.dependencies(DependencyKind.OBSOLETES)));
    private final Lazy<Set<String>> namedPaths;

    /**
     * Builds the index while packages are parsed, collecting provides and file dependencies while each package is still
     * in the CPU cache.
     */
    public static final class Builder {
        private final List<PackageData> packages = new ArrayList<>();
        private final Rows provides = new Rows();
        private final Set<String> namedPaths = new HashSet<>();

        public void add(PackageData pkg) {
            if (pkg.isBinary()) provides.add(packages.size(), pkg.providesWithSelf());
            NamedPaths.collect(pkg, namedPaths);
            packages.add(pkg);
        }

        public ListIndex build() {
            return new ListIndex(packages, new Table(provides), Collections.unmodifiableSet(namedPaths));
        }
    }

    /** The unsorted rows of a lookup table, in package order. */
    private static final class Rows {
        final List<Dependency> entries = new ArrayList<>();
        final Ids hashes = new Ids();
        final Ids owners = new Ids();

        void add(int owner, List<Dependency> own) {
            for (Dependency entry : own) {
                entries.add(entry);
                hashes.add(entry.name().hashCode());
                owners.add(owner);
            }
        }
    }

    /** Dependencies and their owners, in {@link NameOrder}. */
    private static final class Table {
        private final IntBuffer hashes;
        private final int[] owners;
        private final Dependency[] entries;

        Table(Rows rows) {
            int[] order = NameOrder.sort(
                    rows.hashes.toArray(), i -> rows.entries.get(i).name());
            hashes = IntBuffer.allocate(order.length);
            owners = new int[order.length];
            entries = new Dependency[order.length];
            for (int i = 0; i < order.length; i++) {
                hashes.put(i, rows.hashes.get(order[i]));
                owners[i] = rows.owners.get(order[i]);
                entries[i] = rows.entries.get(order[i]);
            }
        }

        void forEach(String name, ObjIntConsumer<Dependency> action) {
            NameOrder.forEach(name, hashes, i -> entries[i].name(), i -> action.accept(entries[i], owners[i]));
        }
    }

    /** Creates an index whose tables are built on first use. */
    public ListIndex(List<PackageData> packages) {
        this.packages = List.copyOf(packages);
        provides = new Lazy<>(() -> table(PackageData::providesWithSelf));
        namedPaths = new Lazy<>(this::findNamedPaths);
    }

    private ListIndex(List<PackageData> packages, Table provides, Set<String> namedPaths) {
        this.packages = List.copyOf(packages);
        this.provides = new Lazy<>(() -> provides);
        this.namedPaths = new Lazy<>(() -> namedPaths);
    }

    private Table table(Function<PackageData, List<Dependency>> entriesOf) {
        Rows rows = new Rows();
        for (int i = 0; i < packages.size(); i++) {
            if (packages.get(i).isBinary()) rows.add(i, entriesOf.apply(packages.get(i)));
        }
        return new Table(rows);
    }

    private Set<String> findNamedPaths() {
        Set<String> paths = new HashSet<>();
        for (PackageData pkg : packages) NamedPaths.collect(pkg, paths);
        return Collections.unmodifiableSet(paths);
    }

    @Override
    public List<PackageData> packages() {
        return packages;
    }

    @Override
    public void forEachProvide(String name, ObjIntConsumer<Dependency> action) {
        provides.get().forEach(name, action);
    }

    @Override
    public void forEachObsoleter(String name, IntConsumer action) {
        obsoletes.get().forEach(name, (obsolete, owner) -> action.accept(owner));
    }

    @Override
    public void forEachOwner(Set<String> paths, ObjIntConsumer<String> action) {
        for (int i = 0; i < packages.size(); i++) {
            if (packages.get(i).isSource()) continue;
            for (String path : packages.get(i).files()) {
                if (paths.contains(path)) action.accept(path, i);
            }
        }
    }

    @Override
    public Collection<String> namedPaths() {
        return namedPaths.get();
    }
}
