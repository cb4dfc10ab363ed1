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
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;

/**
 * A package as listed in a repository, with its NEVRA, dependencies and location. Immutable.
 *
 * <p>Equality is by identity, because two repositories may list different files under one NEVRA. Loading a repository
 * twice therefore gives packages that are not equal: sets and maps of them do not match, and
 * {@code PkgGraph.difference} of two results reports every node as changed. To compare across loads, use
 * {@link #nevra()}, as in {@code graph.map(RpmPackage::nevra)}.
 */
public final class RpmPackage {
    /** The tags that {@link #of} needs. */
    public static final TagSelector TAGS = PackageDraft.TAGS;

    final PackageData data;

    final String publicUrl;

    /** The module metadata of the package's repository. */
    final List<Document> modules;

    RpmPackage(PackageData data, String publicUrl, List<Document> modules) {
        this.modules = modules;
        this.publicUrl = publicUrl;
        this.data = data;
    }

    /**
     * Creates a package that belongs to no repository, for {@link InstallOrder}. A {@link Resolver} rejects it; use the
     * packages of {@link Repository#of} there.
     *
     * @throws UncheckedIOException if a value is malformed
     * @throws IllegalStateException if the headers were read with fewer tags than {@link #TAGS}
     */
    public static RpmPackage of(RpmMetadata rpm) {
        return new RpmPackage(new PackageData(PackageDraft.of(rpm, path -> true)), "", List.of());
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
     * Returns the epoch, version and release. An epoch of 0 is omitted even if the header has one, because repository
     * metadata does not distinguish it from a missing epoch.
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
     * Returns the path or http(s) URL of the package file. It is empty if the metadata gives no location, or one
     * outside a local repository.
     */
    public Optional<String> location() {
        return present(data.location());
    }

    /**
     * Returns the public download URL, if the repository was given one with {@link Repository#withPublicUrl}.
     *
     * @since 1.1
     */
    public Optional<URI> publicUrl() {
        return present(publicUrl).map(URI::create);
    }

    /** Returns the digest of the package file that the metadata gives, as in {@code sha256:3e89...}. */
    public Optional<String> checksum() {
        return present(data.checksum());
    }

    /**
     * Returns the size of the package file in bytes.
     *
     * @since 1.1
     */
    public OptionalLong fileSize() {
        return known(data.size());
    }

    /**
     * Returns the size of the installed files in bytes.
     *
     * @since 1.1
     */
    public OptionalLong installedSize() {
        return known(data.installedSize());
    }

    /**
     * Returns the size of the uncompressed payload in bytes.
     *
     * @since 1.1
     */
    public OptionalLong archiveSize() {
        return known(data.archiveSize());
    }

    /**
     * Returns when the package was built.
     *
     * @since 1.1
     */
    public Optional<Instant> buildTime() {
        return data.buildTime() < 0 || data.buildTime() > Instant.MAX.getEpochSecond()
                ? Optional.empty()
                : Optional.of(Instant.ofEpochSecond(data.buildTime()));
    }

    private static OptionalLong known(long value) {
        return value < 0 ? OptionalLong.empty() : OptionalLong.of(value);
    }

    /** Returns the dependencies of one kind. The requirements of a source package are its BuildRequires. */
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

    /**
     * Returns this package as one line of JSON, as {@code rpm4j list --json} lists it: an object with {@code nevra},
     * {@code name}, {@code source}, {@code repo} and, if it has a public URL, {@code download}. Later releases may add
     * fields.
     *
     * @since 1.2
     */
    public String toJson() {
        return Json.text(ResultJson.of(this));
    }

    /** Returns the NEVRA. */
    @Override
    public String toString() {
        return data.toString();
    }
}
