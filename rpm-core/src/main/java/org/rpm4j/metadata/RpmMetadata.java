package org.rpm4j.metadata;

import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Operator;
import org.rpm4j.header.Header;
import org.rpm4j.header.Headers;
import org.rpm4j.header.Lead;
import org.rpm4j.header.SignatureHeader;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.collect.ComputedList;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;

/**
 * The metadata of a package, decoded from its headers: name and version, descriptive fields, dependencies, files,
 * scriptlets and changelog. {@code RpmFile} extends this class with access to the payload.
 *
 * <p>Each accessor decodes only what it returns, and lists are lazy and read-only. All accessors are thread-safe, and
 * keep working after the file is closed. An accessor throws {@link IllegalStateException} if it needs a tag that the
 * {@link TagSelector} left out, and {@link UncheckedIOException} wrapping an {@link RpmFormatException} if a value is
 * malformed.
 */
public class RpmMetadata {
    private static final int IMMUTABLE_REGION = 63;
    private static final List<Tag<String>> REQUIRED_TAGS = List.of(Tag.NAME, Tag.VERSION, Tag.RELEASE);

    private final Headers headers;
    private volatile @Nullable FileTable fileTable;

    /**
     * Creates the metadata view of headers that were already read.
     *
     * @throws RpmFormatException if they have no name, version or release
     */
    public RpmMetadata(Headers headers) throws RpmFormatException {
        this.headers = headers;
        for (int i = 0; i < REQUIRED_TAGS.size(); i++) {
            if (!headers.header().contains(REQUIRED_TAGS.get(i))) {
                throw new RpmFormatException(
                        headers.location(),
                        headers.header().offset(),
                        "the main header has no " + REQUIRED_TAGS.get(i) + " tag");
            }
        }
    }

    /** Returns the path, URL or name under which the package was opened. */
    public final String location() {
        return headers.location();
    }

    /** Returns the lead, the legacy structure in the first 96 bytes of the file. */
    public final Lead lead() {
        return headers.lead();
    }

    /** Returns the signature header. */
    public final SignatureHeader signatureHeader() {
        return headers.signatureHeader();
    }

    /**
     * Returns the key, algorithms and time of each OpenPGP signature, without verifying any; none for an unsigned
     * package. Signatures of the header come first. A package from before rpm 4.16 usually has two by one key, of which
     * the second also covers the payload.
     *
     * @throws UncheckedIOException if a signature is malformed
     * @throws IllegalStateException if the selector left out the signatures, as {@code TagSelector.NEVRA} does
     * @since 1.2
     */
    public final List<PackageSignature> signatures() {
        return PackageSignatures.of(this);
    }

    /** Returns the main header, for the tags that have no accessor here. */
    public final Header header() {
        return headers.header();
    }

    /** Returns the byte offset of the payload in the package file, which is also where the main header ends. */
    public final long payloadOffset() {
        return headers.payloadOffset();
    }

    /** Returns the version of the package format: 3, 4 or 6. */
    public final int formatVersion() {
        if (header().contains(Tag.RPM_FORMAT))
            return header().get(Tag.RPM_FORMAT).orElse(6L).intValue();
        return header().contains(IMMUTABLE_REGION) ? 4 : 3;
    }

    /** Returns the package name. */
    public final String name() {
        return requiredText(Tag.NAME);
    }

    /** Returns the epoch, version and release. */
    public final Evr evr() {
        Evr evr = Evr.of(requiredText(Tag.VERSION), requiredText(Tag.RELEASE));
        Optional<Long> epoch = header().get(Tag.EPOCH);
        return epoch.isPresent() ? evr.withEpoch(epoch.get()) : evr;
    }

    /**
     * Returns the architecture: {@code src} or {@code nosrc} for a source package, and {@code noarch} if none is named.
     */
    public final String arch() {
        if (!isSource()) return header().get(Tag.ARCH).orElse("noarch");
        return header().contains(Tag.NO_SOURCE) || header().contains(Tag.NO_PATCH) ? "nosrc" : "src";
    }

    /** Returns the name, epoch, version, release and architecture that identify the package. */
    public final Nevra nevra() {
        return Nevra.of(name(), evr(), arch());
    }

    /** Returns whether this is a source or nosrc package. */
    public final boolean isSource() {
        if (header().contains(Tag.SOURCE_PACKAGE)) return true;
        if (header().contains(Tag.SOURCE_RPM)) return false;
        Optional<List<String>> directories = header().get(Tag.DIR_NAMES);
        if (directories.isPresent()) return directories.get().equals(List.of(""));
        return header().get(Tag.OLD_FILE_NAMES)
                .filter(paths -> !paths.get(0).startsWith("/"))
                .isPresent();
    }

    /** Returns whether this is a delta package, whose payload is a patch and not an archive. */
    public final boolean isDelta() {
        return payloadFormat().equals(Optional.of("drpm"));
    }

    /**
     * Returns the source package that this package was built from, parsed from {@link #sourceRpm()}; empty if that file
     * name is missing or malformed. File names have no epoch, so the result has none.
     */
    public final Optional<Nevra> sourcePackage() {
        Optional<String> file = sourceRpm();
        try {
            return file.map(Nevra::parse);
        } catch (IllegalArgumentException freeText) {
            return Optional.empty();
        }
    }

    /** Returns the one-line summary, untranslated. */
    public final Optional<String> summary() {
        return text(Tag.SUMMARY);
    }

    /** Returns the summary in the locale's language, or else untranslated. */
    public final Optional<String> summary(Locale locale) {
        return header().get(Tag.SUMMARY, locale).filter(text -> !text.isEmpty());
    }

    /** Returns the long description, untranslated. */
    public final Optional<String> description() {
        return text(Tag.DESCRIPTION);
    }

    /** Returns the description in the locale's language, or else untranslated. */
    public final Optional<String> description(Locale locale) {
        return header().get(Tag.DESCRIPTION, locale).filter(text -> !text.isEmpty());
    }

    /** Returns the package group, from the spec file's {@code Group} tag, untranslated. */
    public final Optional<String> group() {
        return text(Tag.GROUP);
    }

    /** Returns the licence. */
    public final Optional<String> license() {
        return text(Tag.LICENSE);
    }

    /** Returns the URL of the upstream home page. */
    public final Optional<String> url() {
        return text(Tag.URL);
    }

    /** Returns the URL for bug reports. */
    public final Optional<String> bugUrl() {
        return text(Tag.BUG_URL);
    }

    /** Returns the vendor. */
    public final Optional<String> vendor() {
        return text(Tag.VENDOR);
    }

    /** Returns the person or organization that built the package, from the {@code Packager} tag. */
    public final Optional<String> packager() {
        return text(Tag.PACKAGER);
    }

    /** Returns the distribution. */
    public final Optional<String> distribution() {
        return text(Tag.DISTRIBUTION);
    }

    /** Returns the host that built the package. */
    public final Optional<String> buildHost() {
        return text(Tag.BUILD_HOST);
    }

    /** Returns the operating system. */
    public final Optional<String> os() {
        return text(Tag.OS);
    }

    /** Returns the platform, such as {@code x86_64-redhat-linux-gnu}. */
    public final Optional<String> platform() {
        return text(Tag.PLATFORM);
    }

    /** Returns the version of rpm that built the package. */
    public final Optional<String> rpmVersion() {
        return text(Tag.RPM_VERSION);
    }

    /** Returns the file name of the source package. */
    public final Optional<String> sourceRpm() {
        return text(Tag.SOURCE_RPM);
    }

    /** Returns the declared archive format of the payload, usually {@code cpio}. */
    public final Optional<String> payloadFormat() {
        return text(Tag.PAYLOAD_FORMAT);
    }

    /** Returns the declared compression of the payload, such as {@code xz}. */
    public final Optional<String> payloadCompressor() {
        return text(Tag.PAYLOAD_COMPRESSOR);
    }

    /** Returns when the package was built. */
    public final Optional<Instant> buildTime() {
        return header().get(Tag.BUILD_TIME);
    }

    /** Returns when the package was installed; present only for headers from the database of an installed system. */
    public final Optional<Instant> installTime() {
        return header().get(Tag.INSTALL_TIME);
    }

    /** Returns the total size of the files in bytes. */
    public final OptionalLong installedSize() {
        return size(header().get(Tag.LONG_SIZE).or(() -> header().get(Tag.SIZE)));
    }

    /**
     * Returns the declared size of the uncompressed payload in bytes. Some generators get it wrong. A value in the main
     * header takes precedence; before format v6 there is usually only one in the signature header, which is not signed.
     */
    public final OptionalLong archiveSize() {
        return size(header().get(Tag.PAYLOAD_SIZE_ALT)
                .or(() -> header().get(Tag.ARCHIVE_SIZE))
                .or(() -> signatureHeader().get(SignatureTag.LONG_ARCHIVE_SIZE))
                .or(() -> formatVersion() < 6 ? signatureHeader().get(SignatureTag.PAYLOAD_SIZE) : Optional.empty()));
    }

    /** Returns the icon, in GIF or XPM format, read-only. */
    public final Optional<ByteBuffer> icon() {
        return header().get(Tag.ICON).or(() -> header().get(Tag.GIF)).or(() -> header().get(Tag.XPM));
    }

    /** Returns the names of a source package's source files. */
    public final List<String> sources() {
        return Columns.list(header(), Tag.SOURCE);
    }

    /** Returns the names of a source package's patches. */
    public final List<String> patches() {
        return Columns.list(header(), Tag.PATCH);
    }

    /**
     * Returns the dependencies of one kind, in header order. Weak dependencies fall back to the legacy tags of SUSE and
     * Mandriva. As in rpm, a v3 binary package implicitly provides its own name and version.
     */
    public final List<Dependency> dependencies(DependencyKind kind) {
        List<Dependency> stored = DependencyTags.read(headers, kind);
        if (kind != DependencyKind.PROVIDES || header().contains(IMMUTABLE_REGION) || isSource()) return stored;
        Dependency self = Dependency.of(name(), Operator.EQUAL, evr());
        return stored.contains(self)
                ? stored
                : new ComputedList<>(stored.size() + 1, i -> i < stored.size() ? stored.get(i) : self);
    }

    /** Returns the {@code Requires} dependencies. For a source package, these are its build requirements. */
    public final List<Dependency> requires() {
        return dependencies(DependencyKind.REQUIRES);
    }

    /**
     * Returns the capabilities that the package {@code Provides}. Its file paths are not included; see
     * {@link #files()}.
     */
    public final List<Dependency> provides() {
        return dependencies(DependencyKind.PROVIDES);
    }

    /** Returns the {@code Conflicts} dependencies, which cannot be installed together with this package. */
    public final List<Dependency> conflicts() {
        return dependencies(DependencyKind.CONFLICTS);
    }

    /** Returns the {@code Obsoletes} dependencies, which name the packages that this one replaces. */
    public final List<Dependency> obsoletes() {
        return dependencies(DependencyKind.OBSOLETES);
    }

    /** Returns the {@code Recommends} weak dependencies, which are installed with this package if possible. */
    public final List<Dependency> recommends() {
        return dependencies(DependencyKind.RECOMMENDS);
    }

    /** Returns the {@code Suggests} weak dependencies, which are only a hint. */
    public final List<Dependency> suggests() {
        return dependencies(DependencyKind.SUGGESTS);
    }

    /** Returns the {@code Supplements} weak dependencies, the reverse of {@code Recommends}. */
    public final List<Dependency> supplements() {
        return dependencies(DependencyKind.SUPPLEMENTS);
    }

    /** Returns the {@code Enhances} weak dependencies, the reverse of {@code Suggests}. */
    public final List<Dependency> enhances() {
        return dependencies(DependencyKind.ENHANCES);
    }

    /**
     * Returns the {@code OrderWithRequires} dependencies. They are not required, but are installed first if they are in
     * the same transaction.
     */
    public final List<Dependency> orderHints() {
        return DependencyTags.ORDER.read(headers);
    }

    /**
     * Returns the files in header order, including {@code %ghost} files. The first call takes one pass over the names.
     */
    public final List<FileInfo> files() {
        FileTable table = fileTable;
        if (table == null) {
            synchronized (headers) {
                table = fileTable;
                if (table == null) {
                    table = new FileTable(headers);
                    fileTable = table;
                }
            }
        }
        return table.files();
    }

    /**
     * Returns the JDK's name for the algorithm of the file digests, such as {@code SHA-256}; empty if it is unknown.
     */
    public final Optional<String> fileDigestAlgorithm() {
        return Hashes.name(
                header().get(Tag.FILE_DIGEST_ALGO).filter(number -> number != 0).orElse(1L));
    }

    /** Returns the changelog, newest first. */
    public final List<ChangelogEntry> changelog() {
        List<Instant> times = Columns.list(header(), Tag.CHANGELOG_TIME);
        List<String> authors = Columns.required(headers, Tag.CHANGELOG_NAME, times.size());
        List<String> texts = Columns.required(headers, Tag.CHANGELOG_TEXT, times.size());
        return new ComputedList<>(times.size(), i -> new ChangelogEntry(times.get(i), authors.get(i), texts.get(i)));
    }

    /** Returns the scriptlets that run when this package is installed, removed or verified. */
    public final List<Scriptlet> scriptlets() {
        return Scriptlets.packageScriptlets(headers);
    }

    /** Returns the triggers, file triggers and transaction file triggers, in that order. */
    public final List<Scriptlet> triggers() {
        return Scriptlets.triggers(headers);
    }

    /**
     * Returns the number of this package's record in an rpm database, or empty for a package file.
     *
     * @since 1.2
     */
    public final OptionalLong recordNumber() {
        return headers.recordNumber();
    }

    private String requiredText(Tag<String> tag) {
        return header().get(tag).orElseThrow(() -> Columns.malformed(headers, tag, "is empty"));
    }

    private Optional<String> text(Tag<String> tag) {
        return header().get(tag).filter(text -> !text.isEmpty());
    }

    private static OptionalLong size(Optional<Long> value) {
        return value.isPresent() && value.get() >= 0 ? OptionalLong.of(value.get()) : OptionalLong.empty();
    }

    /** Returns the NEVRA, or the location if that is malformed. */
    @Override
    public final String toString() {
        try {
            return nevra().toString();
        } catch (UncheckedIOException malformed) {
            return location();
        }
    }
}
