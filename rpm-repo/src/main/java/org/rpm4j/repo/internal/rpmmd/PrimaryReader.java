package org.rpm4j.repo.internal.rpmmd;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.internal.codec.ReadAhead;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.index.IndexCache;
import org.rpm4j.repo.internal.index.IndexWriter;
import org.rpm4j.repo.internal.index.StoredIndex;
import org.rpm4j.repo.internal.model.ListIndex;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.PackageIndex;
import org.rpm4j.repo.internal.model.PackageInterner;

/** Parses primary metadata in any supported format, or memory-maps the index that an earlier load cached. */
final class PrimaryReader {
    private static final int MAX_WARNINGS = 100;

    private final PackageLocator locator;
    private final Limits limits;
    final List<String> warnings = new ArrayList<>();

    /** Whether the file was the {@code _builddepinfo} of an OBS project. */
    boolean obs;

    /** Opens the primary file again. It is used only for a file that has a checksum. */
    @FunctionalInterface
    interface Source {
        MetadataStream open() throws IOException;
    }

    /** Checks that the file has not changed since its checksum was computed. */
    @FunctionalInterface
    interface ChangeCheck {
        boolean isUnchanged() throws IOException;
    }

    PrimaryReader(PackageLocator locator, Limits limits) {
        this.limits = limits;

        this.locator = locator;
    }

    /**
     * Returns the cache key for a file's index. It includes the limits, because other limits might reject the same
     * file.
     */
    static String keyOf(Checksum checksum, Limits limits) {
        return checksum.fileName() + " " + limits.metadataBytes() + " " + limits.metadataRatio() + " "
                + limits.decoderBytes();
    }

    /**
     * Parses a file into objects on the heap. A background thread interns and indexes them while this one parses, which
     * cuts the time to the first query result by a fifth.
     */
    PackageIndex read(MetadataStream primary) throws IOException {
        ListIndex.Builder index = new ListIndex.Builder();
        PackageInterner interner = new PackageInterner();
        PackageInterner versions = new PackageInterner();
        try (BackgroundConsumer<PackageDraft> drafts =
                new BackgroundConsumer<>(Parallel.threads(limits, 3) == 3, draft -> {
                    interner.shareFields(draft);
                    index.add(new PackageData(draft));
                })) {
            parse(primary, new PackageCollector(versions::share, draft -> {
                locate(draft);
                drafts.add(draft);
            }));
            drafts.finish();
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
        return index.build();
    }

    /**
     * Returns the cached index of a file, parsing and caching it on a miss. Opening {@code primary} has already
     * verified any checksum that its repository declares.
     */
    PackageIndex read(MetadataStream primary, IndexCache cache, String key, Source source, ChangeCheck changeCheck)
            throws IOException {
        try (primary) {
            if (isBuildDepInfo(primary)) return read(primary);
            Optional<StoredIndex> index = cache.map(key).flatMap(bytes -> open(bytes, cache, key));
            if (index.isEmpty()) {
                cache.put(key, out -> {
                    IndexWriter writer = new IndexWriter(key, out);
                    try (BackgroundConsumer<PackageDraft> drafts = new BackgroundConsumer<>(
                            Parallel.threads(limits, 3) == 3,
                            draft -> writer.add(
                                    new PackageData(draft), draft.base, draft.href, PackageLocator.isUnusual(draft)))) {
                        parse(primary, new PackageCollector(UnaryOperator.identity(), drafts::add));
                        drafts.finish();
                    }
                    return writer.finish() && changeCheck.isUnchanged();
                });
                index = cache.map(key).flatMap(bytes -> open(bytes, cache, key));
            }
            if (index.isEmpty()) return read(source.open());
            index.get().forEachUnusual(this::locate);
            return index.get();
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
    }

    private Optional<StoredIndex> open(ByteBuffer bytes, IndexCache cache, String key) {
        return StoredIndex.open(bytes, key, cache.fileOf(key).toString(), locator::locate);
    }

    private void locate(PackageDraft draft) {
        locator.locate(draft).filter(warning -> warnings.size() < MAX_WARNINGS).ifPresent(warnings::add);
    }

    private static boolean isBuildDepInfo(MetadataStream primary) {
        return !primary.isSqlite() && primary.prefixContains("<builddepinfo");
    }

    private void parse(MetadataStream primary, PackageCollector collector) throws IOException {
        try (primary) {
            obs = isBuildDepInfo(primary);
            if (primary.isSqlite()) {
                PrimarySqlite.read(primary, collector);
            } else if (obs) {
                BuildDepInfo.read(primary, primary.name, collector);
            } else {
                try (InputStream ahead = ReadAhead.of(primary, limits)) {
                    PrimaryXml.read(ahead, primary.name, collector);
                }
            }
        }
    }
}
