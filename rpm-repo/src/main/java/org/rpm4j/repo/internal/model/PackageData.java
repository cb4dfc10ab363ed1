package org.rpm4j.repo.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Operator;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;

/**
 * The metadata of one package. An empty string means that a value is absent. Instances are immutable and compared by
 * identity. A package from a stored index loads its version, each kind of dependency and its other details separately,
 * on first use.
 */
public final class PackageData {
    private final String name;
    private final String arch;
    private final boolean source;

    /** A bit mask of the dependency kinds that the package has. */
    private final int kinds;

    private final @Nullable Stored stored;

    // These are filled lazily without a lock. A value is never changed once it is set, and a race at worst loads an
    // equal copy.
    private @Nullable Nevra nevra;
    private @Nullable Details details;
    private volatile Map<DependencyKind, List<Dependency>> dependencies = Map.of();

    /** The record of a package in an index. */
    public interface Stored {
        Nevra nevra();

        List<Dependency> dependencies(DependencyKind kind);

        String pkgId();

        /** Returns all but the dependencies. */
        PackageDraft details();
    }

    private static final class Details {

        final String summary;
        final String description;
        final String url;
        final String license;
        final String vendor;
        final String sourceRpm;
        final String repository;
        final String base;
        final String href;
        final String checksumType;
        final String pkgId;
        final long size;
        final long installedSize;
        final long archiveSize;
        final long buildTime;
        final PackageOrigin origin;
        final List<Dependency> orderHints;
        final List<String> files;

        Details(PackageDraft draft) {

            summary = draft.summary;
            description = draft.description;
            url = draft.url;
            license = draft.license;
            vendor = draft.vendor;
            sourceRpm = draft.sourceRpm;
            repository = draft.repository;
            base = draft.base;
            href = draft.href;
            checksumType = draft.checksumType;
            pkgId = draft.pkgId;
            size = draft.size;
            installedSize = draft.installedSize;
            archiveSize = draft.archiveSize;
            buildTime = draft.buildTime;
            origin = draft.origin;
            orderHints = List.copyOf(draft.orderHints);
            files = List.copyOf(draft.files);
        }
    }

    public PackageData(PackageDraft draft) {
        this(draft.name, draft.arch, kindsOf(draft), null);
        nevra = draft.nevra();
        details = new Details(draft);
        Map<DependencyKind, List<Dependency>> all = new EnumMap<>(DependencyKind.class);
        draft.dependencies.forEach((kind, list) -> all.put(kind, List.copyOf(list)));
        dependencies = all;
    }

    /**
     * Creates a package whose details are loaded from {@code stored} on first use. {@code kinds} is a bit mask from
     * {@link #kinds()}.
     */
    public PackageData(String name, String arch, int kinds, @Nullable Stored stored) {
        this.name = name;
        this.arch = arch;
        this.source = arch.equals("src") || arch.equals("nosrc");
        this.kinds = kinds;
        this.stored = stored;
    }

    private static int kindsOf(PackageDraft draft) {
        int kinds = 0;
        for (DependencyKind kind : PackageDraft.KINDS) {
            if (!draft.dependencies.getOrDefault(kind, List.of()).isEmpty()) kinds |= bit(kind);
        }
        return kinds;
    }

    private static int bit(DependencyKind kind) {
        return switch (kind) {
            case REQUIRES -> 1;
            case PROVIDES -> 2;
            case CONFLICTS -> 4;
            case OBSOLETES -> 8;
            case RECOMMENDS -> 16;
            case SUGGESTS -> 32;
            case SUPPLEMENTS -> 64;
            case ENHANCES -> 128;
        };
    }

    private Details details() {
        Details known = details;
        if (known == null) {
            known = new Details(requireNonNull(stored).details());
            details = known;
        }
        return known;
    }

    public Nevra nevra() {
        Nevra known = nevra;
        if (known == null) {
            known = requireNonNull(stored).nevra();
            nevra = known;
        }
        return known;
    }

    public String name() {
        return name;
    }

    public Evr evr() {
        return nevra().evr();
    }

    public String arch() {
        return arch;
    }

    public boolean isSource() {
        return source;
    }

    public boolean isBinary() {
        return !source;
    }

    public int kinds() {
        return kinds;
    }

    public List<Dependency> dependencies(DependencyKind kind) {
        if ((kinds & bit(kind)) == 0) return List.of();
        List<Dependency> known = dependencies.get(kind);
        if (known == null) {
            known = List.copyOf(requireNonNull(stored).dependencies(kind));
            Map<DependencyKind, List<Dependency>> more = new EnumMap<>(DependencyKind.class);
            more.putAll(dependencies);
            more.put(kind, known);
            dependencies = more;
        }
        return known;
    }

    /** Returns the provides, followed by the implicit self-provide ({@code name = EVR}) unless it is already listed. */
    public List<Dependency> providesWithSelf() {
        List<Dependency> own = dependencies(DependencyKind.PROVIDES);
        Dependency self = Dependency.of(name, Operator.EQUAL, evr());
        if (own.contains(self)) return own;
        List<Dependency> all = new ArrayList<>(own);
        all.add(self);
        return all;
    }

    public String summary() {
        return details().summary;
    }

    public String description() {
        return details().description;
    }

    public String url() {
        return details().url;
    }

    public String license() {
        return details().license;
    }

    public String vendor() {
        return details().vendor;
    }

    public String sourceRpm() {
        return details().sourceRpm;
    }

    public String repository() {
        return details().repository;
    }

    public String base() {
        return details().base;
    }

    public String href() {
        return details().href;
    }

    public String checksumType() {
        return details().checksumType;
    }

    /** Returns the package checksum without its algorithm. The file lists identify the package by this value. */
    public String pkgId() {
        // A scan of the file lists asks every package for this, and for nothing else.
        Details known = details;
        return known == null ? requireNonNull(stored).pkgId() : known.pkgId;
    }

    public long size() {
        return details().size;
    }

    public long installedSize() {
        return details().installedSize;
    }

    public long archiveSize() {
        return details().archiveSize;
    }

    public long buildTime() {
        return details().buildTime;
    }

    public PackageOrigin origin() {
        return details().origin;
    }

    public List<Dependency> orderHints() {
        return details().orderHints;
    }

    /** Returns the paths that the primary metadata lists. The rest are in the repository's {@link FileLists}. */
    public List<String> files() {
        return details().files;
    }

    public String location() {
        return href().isEmpty() ? "" : base() + (Urls.isHttp(base()) ? Urls.escapePath(href()) : href());
    }

    public String checksum() {
        return pkgId().isEmpty() ? "" : checksumType() + ":" + pkgId();
    }

    @Override
    public String toString() {
        return nevra().toString();
    }
}
