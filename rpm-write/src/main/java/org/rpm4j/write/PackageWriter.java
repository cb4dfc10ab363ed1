package org.rpm4j.write;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Operator;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.internal.text.SourceDateEpoch;
import org.rpm4j.metadata.ChangelogEntry;
import org.rpm4j.write.internal.compress.Compressors;
import org.rpm4j.write.internal.layout.FileList;
import org.rpm4j.write.internal.layout.HeaderWriter;
import org.rpm4j.write.internal.layout.LeadAndSignature;
import org.rpm4j.write.internal.layout.PackedFile;
import org.rpm4j.write.internal.layout.PayloadDigests;

/**
 * Writes the package that a builder describes. The payload goes to a temporary file first, because the headers contain
 * its digests and size.
 */
final class PackageWriter {
    private final RpmBuilder spec;
    private final boolean v6;
    private final Compression compression;
    private final Contents.Times times;
    private final Dependencies dependencies;

    PackageWriter(RpmBuilder spec) {
        this.spec = spec;
        this.dependencies = spec.dependencies.copy();
        this.v6 = spec.format == RpmFormat.V6;
        this.compression = spec.compression != null ? spec.compression : v6 ? Compression.ZSTD : Compression.GZIP;
        Instant fixed = spec.time != null
                ? spec.time
                : SourceDateEpoch.fromEnvironment().orElse(null);
        this.times = new Contents.Times(Validation.seconds(fixed == null ? Instant.now() : fixed), fixed != null);
    }

    void write(Path target) throws IOException {
        Collection<PackedFile> listed = spec.contents.list(times, spec.warnings::add);
        if (isa().isEmpty()
                && !spec.arch.matches("noarch|(arm(v|$)|sparc|alpha|ia64|mips|ppc|sh|m68k|e2k|athlon|geode|pentium).*"))
            spec.warnings.add("rpm may not know the architecture " + spec.arch);
        Sysusers.addProvides(listed, dependencies, spec.warnings::add);
        FileList files = new FileList(listed, v6);
        AtomicFile.write(target, out -> {
            Path temporary = Files.createTempFile(target.toAbsolutePath().resolveSibling(""), ".rpm4j-", ".part");
            try (FileChannel payload = FileChannel.open(
                    temporary, StandardOpenOption.READ, StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE)) {
                write(files, payload, out, target.toString());
            } catch (OutOfMemoryError e) {
                throw HostFailures.outOfMemory(target.toString(), "writing with the compression " + compression, e);
            }
        });
    }

    private void write(FileList files, FileChannel payload, FileChannel out, String name) throws IOException {
        OutputStream buffered = new BufferedOutputStream(java.nio.channels.Channels.newOutputStream(payload), 1 << 16);
        PayloadDigests stored = new PayloadDigests(buffered, v6);
        PayloadDigests plain;
        try (OutputStream compressor =
                Compressors.open(compression.codec, compression.level, stored, name, spec.limits)) {
            plain = new PayloadDigests(compressor, v6);
            files.writeArchive(plain);
        }
        buffered.flush();
        HeaderWriter main = describe(files);
        PayloadDigests.writeTags(main, plain, stored);
        byte[] header = main.toBytes();
        HeaderWriter signature = LeadAndSignature.digests(header, payload, plain.size(), v6);
        int size = LeadAndSignature.reserve(signature, v6);
        PackageSignatures.add(signature, spec.keys, header, v6, List.of());
        LeadAndSignature.join(
                out,
                List.of(
                        LeadAndSignature.lead(spec.name + "-" + spec.evr, v6),
                        LeadAndSignature.fill(signature, size, v6),
                        header),
                payload,
                0);
    }

    private HeaderWriter describe(FileList files) {
        HeaderWriter header = new HeaderWriter(HeaderWriter.MAIN_REGION);
        writeIdentity(header);
        header.texts(Tag.PREFIXES, List.copyOf(spec.prefixes));
        List<ChangelogEntry> changelog = spec.changelog.stream()
                .sorted(Comparator.comparing(ChangelogEntry::time)
                        .thenComparing(ChangelogEntry::author)
                        .thenComparing(ChangelogEntry::text)
                        .reversed())
                .toList();
        header.numbers(Tag.CHANGELOG_TIME, changelog, entry -> entry.time().getEpochSecond());
        header.texts(
                Tag.CHANGELOG_NAME,
                changelog.stream().map(ChangelogEntry::author).toList());
        header.texts(
                Tag.CHANGELOG_TEXT, changelog.stream().map(ChangelogEntry::text).toList());
        header.text(Tag.PAYLOAD_FORMAT, "cpio");
        if (!compression.codec.isEmpty()) header.text(Tag.PAYLOAD_COMPRESSOR, compression.codec);
        header.text(Tag.PAYLOAD_FLAGS, compression.codec.isEmpty() ? "" : Integer.toString(compression.level));
        files.writeTags(header);
        spec.scripts.writeTags(header, dependencies);
        addImplied(files);
        dependencies.writeTags(header);
        return header;
    }

    private void writeIdentity(HeaderWriter header) {
        String release = spec.evr.release().orElseThrow();
        header.text(Tag.LOCALES, "C");
        header.text(Tag.NAME, spec.name);
        header.text(Tag.VERSION, spec.evr.version());
        header.text(Tag.RELEASE, release);
        spec.evr.epoch().ifPresent(epoch -> header.number(Tag.EPOCH, epoch));
        header.text(Tag.ARCH, spec.arch);
        header.text(Tag.OS, "linux");
        header.number(Tag.BUILD_TIME, times.build());
        header.text(Tag.ENCODING, "utf-8");
        // rpm 4.20 aborts on a Lua scriptlet without this tag. It names the rpmbuild whose conventions the header
        // follows.
        header.text(Tag.RPM_VERSION, v6 ? "6.0.0" : "4.18.0");
        header.text(Tag.SOURCE_RPM, spec.name + "-" + spec.evr.version() + "-" + release + ".src.rpm");
        header.text(Tag.SUMMARY, spec.name);
        header.text(Tag.DESCRIPTION, spec.texts.getOrDefault(Tag.SUMMARY, spec.name));
        header.text(Tag.LICENSE, "Unspecified");
        header.text(Tag.GROUP, "Unspecified");
        header.text(Tag.BUILD_HOST, "localhost");
        spec.texts.forEach(header::text);
        if (!v6) return;
        header.number(Tag.RPM_FORMAT, 6);
        header.text(Tag.SOURCE_NEVR, sourceNevr());
    }

    /**
     * Returns the NEVR of the source package. Its file name has no epoch, so this package's epoch is used, which is
     * also the default in a spec file.
     */
    private String sourceNevr() {
        String file = spec.texts.get(Tag.SOURCE_RPM);
        if (file == null) return spec.name + "-" + spec.evr;
        String epoch = spec.evr.epoch().isPresent() ? spec.evr.epoch().getAsLong() + ":" : "";
        return file.replaceFirst("-([^-]+-[^-]+)\\.(no)?src\\.rpm$", "-" + epoch + "$1");
    }

    private void addImplied(FileList files) {
        Stream.concat(Stream.of(spec.name), isa().map(isa -> spec.name + "(" + isa + ")").stream())
                .forEach(name ->
                        dependencies.add(DependencyKind.PROVIDES, Dependency.of(name, Operator.EQUAL, spec.evr), 0));
        dependencies.requireRpmlibForSyntax();
        if (!v6) {
            dependencies.requireRpmlib("CompressedFileNames", "3.0.4-1");
            dependencies.requireRpmlib("FileDigests", "4.6.0-1");
            dependencies.requireRpmlib("PayloadFilesHavePrefix", "4.0-1");
        }
        if (compression.codec.equals("xz")) dependencies.requireRpmlib("PayloadIsXz", "5.2-1");
        if (compression.codec.equals("zstd")) dependencies.requireRpmlib("PayloadIsZstd", "5.4.18-1");
        if (files.hasHardLinks()) dependencies.requireRpmlib("PartialHardlinkSets", "4.0.4-1");
        if (files.hasCapabilities()) dependencies.requireRpmlib("FileCaps", "4.6.1-1");
        if (files.usesLargeFileFormat()) dependencies.requireRpmlib("LargeFiles", "4.12.0-1");
    }

    /** Returns the name of the instruction set, as in {@code %{?_isa}}. */
    private Optional<String> isa() {
        return Optional.ofNullable(
                switch (spec.arch) {
                    case "x86_64", "x86_64_v2", "x86_64_v3", "x86_64_v4" -> "x86-64";
                    case "i386", "i486", "i586", "i686" -> "x86-32";
                    case "aarch64" -> "aarch-64";
                    case "ppc64", "ppc64le" -> "ppc-64";
                    case "s390x" -> "s390-64";
                    case "riscv64" -> "riscv-64";
                    case "loongarch64" -> "loongarch-64";
                    case "armv5tel", "armv6hl", "armv7hl" -> spec.arch + "-32";
                    case "mips", "mipsel" -> "mips-32";
                    case "mips64", "mips64el" -> "mips-64";
                    case "ppc", "s390" -> spec.arch + "-32";
                    default -> null;
                });
    }
}
