package org.rpm4j.repo.internal.index;

import static java.util.Objects.requireNonNull;

import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.model.NameOrder;
import org.rpm4j.repo.internal.model.NamedPaths;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.version.Evr;

/**
 * Writes the format that {@link StoredIndex} reads: a record for each package, then a directory with the data that a
 * resolver needs about every package, and finally the offset of that directory. Not thread-safe.
 */
public final class IndexWriter {
    private final IndexOutput out;
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> archNumbers = new LinkedHashMap<>();
    private final Ids arches = new Ids();
    private final Ids kinds = new Ids();
    private final Ids records = new Ids();
    private final Ids unusual = new Ids();
    private final Set<String> namedPaths = new HashSet<>();
    private final Table provides = new Table();
    private final Table obsoletes = new Table();
    private final Table paths = new Table();
    private boolean failed;

    /** A lookup table of names: the hash of each, its package, and its offset in the records. */
    private final class Table {
        private final Ids hashes = new Ids();
        private final List<String> rows = new ArrayList<>();

        /** Most names recur, so the rows share one string for each. */
        private final Map<String, String> shared = new HashMap<>();

        private final Ids owners = new Ids();
        private final Ids offsets = new Ids();

        /** Adds a row for the name that is about to be written. */
        void addRow(String name) {
            hashes.add(name.hashCode());
            String known = shared.putIfAbsent(name, name);
            rows.add(known == null ? name : known);
            owners.add(names.size());
            offsets.add(out.size());
        }

        void write() {
            int[] order = NameOrder.sort(hashes.toArray(), rows::get);
            for (Ids column : List.of(hashes, owners, offsets)) {
                int[] sorted = new int[order.length];
                for (int i = 0; i < order.length; i++) sorted[i] = column.get(order[i]);
                out.writeInts(sorted);
            }
        }
    }

    /** Starts an index that can be opened only with the same key. */
    public IndexWriter(String key, OutputStream target) {
        out = new IndexOutput(key, target);
    }

    /**
     * Adds a package with the given location.
     *
     * @param isUnusual whether the location needs validation on each load, through {@link StoredIndex#forEachUnusual}
     */
    public void add(PackageData pkg, String base, String href, boolean isUnusual) {
        if (failed) return;
        try {
            writeRecord(pkg, base, href);
        } catch (IndexOutput.NotStored e) {
            failed = true;
        }
        if (isUnusual) unusual.add(names.size());
        archNumbers.putIfAbsent(pkg.arch(), archNumbers.size());
        arches.add(requireNonNull(archNumbers.get(pkg.arch())));
        kinds.add(pkg.kinds());
        names.add(pkg.name());
        NamedPaths.collect(pkg, namedPaths);
    }

    /**
     * Writes the parts of a package that are decoded separately, and then its record: their offsets and its version.
     */
    private void writeRecord(PackageData pkg, String base, String href) {
        Ids parts = new Ids();
        for (DependencyKind kind : PackageDraft.KINDS) {
            parts.add(out.size());
            writeDependencies(pkg, kind);
        }
        parts.add(out.size());
        writeDetails(pkg, base, href);
        records.add(out.size());
        for (int i = 0; i < parts.size(); i++) out.writeInt(parts.get(i));
        Evr evr = pkg.evr();
        out.writeLong(evr.epoch().orElse(0));
        out.writeString(evr.version());
        out.writeString(evr.release().orElse(""));
    }

    private void writeDependencies(PackageData pkg, DependencyKind kind) {
        List<Dependency> listed = pkg.dependencies(kind);
        if (!listed.isEmpty()) out.writeInt(listed.size());
        boolean isProvide = pkg.isBinary() && kind == DependencyKind.PROVIDES;
        // The implicit self-provide follows the counted ones, so only the lookup table sees it.
        for (Dependency dependency : isProvide ? pkg.providesWithSelf() : listed) {
            if (isProvide) provides.addRow(dependency.name());
            if (pkg.isBinary() && kind == DependencyKind.OBSOLETES) obsoletes.addRow(dependency.name());
            write(dependency);
        }
    }

    private void writeDetails(PackageData pkg, String base, String href) {
        for (String text : List.of(
                pkg.pkgId(),
                pkg.summary(),
                pkg.description(),
                pkg.url(),
                pkg.license(),
                pkg.vendor(),
                pkg.sourceRpm(),
                base,
                href,
                pkg.checksumType())) out.writeString(text);
        for (long number : new long[] {pkg.size(), pkg.installedSize(), pkg.archiveSize(), pkg.buildTime()})
            out.writeLong(number);
        out.writeInt(pkg.files().size());
        for (String path : pkg.files()) {
            if (pkg.isBinary()) paths.addRow(path);
            out.writeString(path);
        }
    }

    private void write(Dependency dependency) {
        out.writeString(dependency.name());
        out.writeInt(dependency.flags());
        // Store the version as it was spelled, which only toString() preserves.
        String printed = dependency.isVersioned() ? dependency.toString() : "";
        out.writeString(printed.substring(printed.indexOf(' ', dependency.name().length() + 1) + 1));
    }

    /** Ends the index, and returns false if it is too large or could not be written. */
    public boolean finish() {
        if (failed) return false;
        try {
            int directory = out.size();
            out.writeStrings(names);
            out.writeStrings(archNumbers.keySet());
            for (Ids column : List.of(arches, kinds, records, unusual)) out.writeInts(column.toArray());
            out.writeStrings(namedPaths);
            for (Table table : List.of(provides, obsoletes, paths)) table.write();
            out.writeInt(directory);
            out.finish();
            return true;
        } catch (IndexOutput.NotStored e) {
            return false;
        }
    }
}
