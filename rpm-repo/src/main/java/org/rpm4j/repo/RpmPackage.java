package org.rpm4j.repo;

import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.TagSelector;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;

/**
 * A package as a repository lists it: its identity, its dependencies and where it is. Immutable.
 *
 * <p>It is equal only to itself, since two repositories may list different files under one NEVRA. So a repository that
 * is loaded twice has no package in common with itself: {@code PkgGraph.difference} of two such answers shows every
 * node as changed, and sets and maps do not match. To compare across loads, use {@link #nevra()}, as in
 * {@code graph.map(RpmPackage::nevra)}.
 */
public final class RpmPackage {
    /** The tags that {@link #of} needs. */
    public static final TagSelector TAGS = PackageDraft.TAGS;

    final PackageData data;

    private final String publicUrl;

    RpmPackage(PackageData data) {
        this(data, "");
    }

    RpmPackage(PackageData data, String publicUrl) {
        this.publicUrl = publicUrl;
        this.data = data;
    }

    /**
     * Takes a package from its headers, for {@link InstallOrder}. For a {@link Resolver}, use {@link Repository#of}.
     *
     * @throws IllegalStateException if they were read with fewer tags than {@link #TAGS}
     * @throws UncheckedIOException if a value is malformed
     */
    public static RpmPackage of(RpmMetadata rpm) {
        return new RpmPackage(new PackageData(PackageDraft.of(rpm, path -> true)));
    }

    /** Returns the name, version and architecture. */
    public Nevra nevra() {
        return data.nevra();
    }

    /** Returns the name. */
    public String name() {
        return data.name();
    }

    /**
     * Returns the epoch, version and release. An epoch of 0 is left out, even if the header has one, because metadata
     * cannot tell it from none.
     */
    public Evr evr() {
        return data.evr();
    }

    /** Returns the architecture. */
    public String arch() {
        return data.arch();
    }

    /** Returns whether this is a source or nosrc package. */
    public boolean isSource() {
        return data.isSource();
    }

    /** Returns the one-line summary. */
    public Optional<String> summary() {
        return present(data.summary());
    }

    /** Returns the long description. */
    public Optional<String> description() {
        return present(data.description());
    }

    /** Returns the upstream home page. */
    public Optional<String> url() {
        return present(data.url());
    }

    /** Returns the licence. */
    public Optional<String> license() {
        return present(data.license());
    }

    /** Returns the file name of the source package that this was built from. */
    public Optional<String> sourceRpm() {
        return present(data.sourceRpm());
    }

    /** Returns the name of the repository that lists the package. */
    public Optional<String> repository() {
        return present(data.repository());
    }

    /**
     * Returns the path or http(s) URL of the package file; empty if the metadata gives none, or one that leads out of a
     * local repository.
     */
    public Optional<String> location() {
        return present(data.location());
    }

    /**
     * Returns where the public can fetch the package, if its repository was given {@link Repository#withPublicUrl such
     * an address}.
     */
    public Optional<URI> publicUrl() {
        return present(publicUrl).map(URI::create);
    }

    /** Returns the digest of the package file that the metadata gives, as in {@code sha256:3e89...}. */
    public Optional<String> checksum() {
        return present(data.checksum());
    }

    /** Returns the size of the package file in bytes. */
    public OptionalLong fileSize() {
        return known(data.size());
    }

    /** Returns the size of the installed files in bytes. */
    public OptionalLong installedSize() {
        return known(data.installedSize());
    }

    /** Returns the size of the uncompressed payload in bytes. */
    public OptionalLong archiveSize() {
        return known(data.archiveSize());
    }

    /** Returns when the package was built. */
    public Optional<Instant> buildTime() {
        return data.buildTime() < 0 || data.buildTime() > Instant.MAX.getEpochSecond()
                ? Optional.empty()
                : Optional.of(Instant.ofEpochSecond(data.buildTime()));
    }

    private static OptionalLong known(long value) {
        return value < 0 ? OptionalLong.empty() : OptionalLong.of(value);
    }

    /** Returns the dependencies of one kind. A source package's requirements are those of its build. */
    public List<Dependency> dependencies(DependencyKind kind) {
        return data.dependencies(kind);
    }

    /** Returns the dependencies of the kind {@link DependencyKind#REQUIRES}. */
    public List<Dependency> requires() {
        return dependencies(DependencyKind.REQUIRES);
    }

    /** Returns the dependencies of the kind {@link DependencyKind#PROVIDES}. */
    public List<Dependency> provides() {
        return dependencies(DependencyKind.PROVIDES);
    }

    private static Optional<String> present(String text) {
        return text.isEmpty() ? Optional.empty() : Optional.of(text);
    }

    /** Returns the NEVRA. */
    /**
     * Returns this package as one line of JSON, as {@code rpm4j list --json} lists it: an object with {@code nevra},
     * {@code name}, {@code source}, {@code repo} and, if it has a public URL, {@code download}. Later releases may add
     * fields.
     *
     * @since 1.2
     */
    public String toJson() {
        return Json.text(AnswerJson.of(this));
    }

    @Override
    public String toString() {
        return data.toString();
    }
}
