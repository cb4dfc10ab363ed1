package org.rpm4j.scheduler.internal.state;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.rpm4j.RpmFile;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.format.PrimaryPaths;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;

/** A local binary package file, with the metadata from its header. */
public record BinaryPackage(Path file, PackageData data) {
    private static final TagSelector TAGS =
            PackageDraft.TAGS.with(SignatureTag.SIZE, SignatureTag.LONG_SIZE, Tag.PAYLOAD_SIZE);

    /**
     * Reads a package; empty for a source package.
     *
     * @throws RpmFormatException also if the file is shorter than its headers say
     */
    public static Optional<BinaryPackage> read(Path file) throws IOException {
        try (RpmFile rpm = RpmFile.open(file, TAGS)) {
            long declared = rpm.header()
                    .get(Tag.PAYLOAD_SIZE)
                    .map(size -> rpm.payloadOffset() + size)
                    .or(() -> rpm.signatureHeader()
                            .get(SignatureTag.LONG_SIZE)
                            .or(() -> rpm.signatureHeader().get(SignatureTag.SIZE))
                            .map(size -> rpm.header().offset() + size))
                    .orElse(0L);
            long actual = rpm.fileSize().orElseThrow();
            if (actual < declared)
                throw new RpmFormatException(
                        file.toString(), actual, "the file is truncated; it should have " + declared + " bytes");
            if (rpm.isSource()) return Optional.empty();
            return Optional.of(new BinaryPackage(file, new PackageData(PackageDraft.of(rpm, path -> true))));
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
    }

    /** Returns the names to record: the package's provides, and those of its paths that packages commonly require. */
    public Stream<String> notableNames() {
        return Stream.concat(
                data.dependencies(DependencyKind.PROVIDES).stream().map(Dependency::name),
                data.files().stream().filter(PrimaryPaths::includes));
    }
}
