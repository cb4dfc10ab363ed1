package org.rpm4j.repo.internal.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.rpm4j.RpmFile;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;

/** The mutable form of {@link PackageData}, filled in during parsing. An empty string means that a value is absent. */
public final class PackageDraft {
    /** The tags that {@link #of} needs. */
    public static final TagSelector TAGS = TagSelector.DEPENDENCIES.with(
            Tag.SUMMARY,
            Tag.DESCRIPTION,
            Tag.URL,
            Tag.LICENSE,
            Tag.VENDOR,
            Tag.BUILD_TIME,
            Tag.SIZE,
            Tag.LONG_SIZE,
            Tag.ARCHIVE_SIZE,
            Tag.PAYLOAD_SIZE_ALT,
            SignatureTag.PAYLOAD_SIZE,
            SignatureTag.LONG_ARCHIVE_SIZE);

    /**
     * The dependency kinds in serialization order. Stored indexes and catalogs depend on this order, so it must not
     * change.
     */
    public static final List<DependencyKind> KINDS = List.of(
            DependencyKind.REQUIRES,
            DependencyKind.PROVIDES,
            DependencyKind.CONFLICTS,
            DependencyKind.OBSOLETES,
            DependencyKind.RECOMMENDS,
            DependencyKind.SUGGESTS,
            DependencyKind.SUPPLEMENTS,
            DependencyKind.ENHANCES);

    /** The value of an unknown size or time. */
    public static final long ABSENT = -1;

    public String name = "";
    public String arch = "noarch";
    public long epoch;
    public String version = "";
    public String release = "";
    public String summary = "";
    public String description = "";
    public String url = "";
    public String license = "";
    public String vendor = "";
    public String sourceRpm = "";
    public String repository = "";
    public String base = "";
    public String href = "";
    public String checksumType = "";
    public String pkgId = "";
    public long size = ABSENT;
    public long installedSize = ABSENT;
    public long archiveSize = ABSENT;
    public long buildTime = ABSENT;
    public PackageOrigin origin = PackageOrigin.NONE;
    List<Dependency> orderHints = List.of();
    public final List<String> files = new ArrayList<>();
    public final Map<DependencyKind, List<Dependency>> dependencies = new EnumMap<>(DependencyKind.class);

    public static PackageDraft of(RpmMetadata rpm, Predicate<String> keepPath) {
        PackageDraft draft = new PackageDraft();
        Evr evr = rpm.evr();
        draft.name = rpm.name();
        draft.arch = rpm.arch();
        draft.epoch = evr.epoch().orElse(0);
        draft.version = evr.version();
        draft.release = evr.release().orElse("");
        draft.summary = rpm.summary().orElse("");
        draft.description = rpm.description().orElse("");
        draft.url = rpm.url().orElse("");
        draft.license = rpm.license().orElse("");
        draft.sourceRpm = rpm.sourceRpm().orElse("");
        draft.vendor = vendorOf(rpm);
        draft.href = rpm.location();
        draft.installedSize = ifSelected(rpm::installedSize);
        draft.archiveSize = ifSelected(rpm::archiveSize);
        draft.buildTime = ifSelected(() ->
                rpm.buildTime().stream().mapToLong(Instant::getEpochSecond).findFirst());
        if (rpm instanceof RpmFile file)
            draft.size = file.path().map(PackageDraft::sizeOf).orElse(ABSENT);
        draft.orderHints = rpm.orderHints();
        for (DependencyKind kind : DependencyKind.values()) draft.list(kind).addAll(rpm.dependencies(kind));
        rpm.files().stream().map(FileInfo::path).filter(keepPath).forEach(draft.files::add);
        return draft;
    }

    public List<Dependency> list(DependencyKind kind) {
        return dependencies.computeIfAbsent(kind, key -> new ArrayList<>());
    }

    public Nevra nevra() {
        Evr evr = release.isEmpty() ? Evr.ofVersion(version) : Evr.of(version, release);
        return Nevra.of(name, epoch > 0 ? evr.withEpoch(epoch) : evr, arch);
    }

    /**
     * Returns a size or time, or {@link #ABSENT} if it is missing or the caller's {@link TagSelector} did not select
     * its tag.
     */
    private static long ifSelected(Supplier<OptionalLong> value) {
        try {
            return value.get().orElse(ABSENT);
        } catch (IllegalStateException notSelected) {
            return ABSENT;
        }
    }

    private static String vendorOf(RpmMetadata rpm) {
        try {
            return rpm.vendor().orElse("");
        } catch (IllegalStateException notSelected) {
            return "";
        }
    }

    private static long sizeOf(Path file) {
        try {
            return Files.size(file);
        } catch (IOException gone) {
            return ABSENT;
        }
    }
}
