package org.rpm4j.repo.internal.rpmmd;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rpm4j.RpmFolder;
import org.rpm4j.ScanResult;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.format.PrimaryPaths;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.repo.internal.fetch.LoadOptions;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.ListIndex;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.PackageInterner;
import org.rpm4j.repo.internal.model.PackageOrigin;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.RepositoryRules;

/** Loads a repository directly from RPM files, and serves its file lists by reading their headers again. */
record PackageFiles(Map<Path, PackageData> packages, Limits limits) implements FileLists {
    private static final TagSelector PATHS =
            TagSelector.of(Tag.BASE_NAMES, Tag.DIR_NAMES, Tag.DIR_INDEXES, Tag.OLD_FILE_NAMES);
    /** The number of packages whose paths are held in memory at once. */
    private static final int BATCH = 256;

    static RepositoryData load(
            List<Path> files,
            Collection<IOException> unreadable,
            List<Path> linkedDirectories,
            String origin,
            LoadOptions options)
            throws IOException {
        PackageInterner shared = new PackageInterner();
        Map<Path, PackageData> packages = new LinkedHashMap<>();
        List<String> warnings = new ArrayList<>();
        for (ScanResult<PackageData> result : RpmFolder.scan(files, PackageDraft.TAGS, options.limits(), rpm -> {
            PackageDraft draft = PackageDraft.of(rpm, PrimaryPaths::includes);
            draft.repository = options.name();
            draft.origin = new PackageOrigin(List.of(), options.http(), options.packageKeys());
            synchronized (shared) {
                draft.dependencies.values().forEach(list -> list.replaceAll(shared::share));
            }
            return new PackageData(draft);
        })) {
            result.value().ifPresent(read -> packages.put(result.path(), read));
            if (result.error().isPresent()) {
                Failures.rethrowIfFatal(result.error().get());
                warnings.add(Failures.describe(result.error().get()));
            }
        }
        if (packages.isEmpty()) throw new RpmFormatException(origin, "no package here can be read: " + warnings.get(0));
        unreadable.forEach(error -> warnings.add(Failures.describe(error)));
        boolean complete = warnings.isEmpty();
        linkedDirectories.forEach(link -> warnings.add(link + ": not entered, because it is a link to a directory"));
        return new RepositoryData(
                options.name(),
                origin,
                RepositoryData.DEFAULT_PRIORITY,
                new ListIndex(List.copyOf(packages.values())),
                new PackageFiles(packages, options.limits()),
                warnings,
                false,
                complete,
                List.of(),
                origin.endsWith(".rpm") ? RepositoryRules.HOTFIXES : RepositoryRules.NONE);
    }

    @Override
    public void scan(@Nullable Set<String> wanted, BiConsumer<PackageData, String> found) throws IOException {
        List<Path> files = packages.entrySet().stream()
                .filter(entry -> !entry.getValue().isSource())
                .map(Map.Entry::getKey)
                .toList();
        for (int start = 0; start < files.size(); start += BATCH) {
            for (ScanResult<List<String>> result : RpmFolder.scan(
                    files.subList(start, Math.min(files.size(), start + BATCH)),
                    PATHS,
                    limits,
                    rpm -> rpm.files().stream()
                            .map(FileInfo::path)
                            .filter(path -> wanted == null || wanted.contains(path))
                            .toList())) {
                for (String path : result.orThrow()) found.accept(requireNonNull(packages.get(result.path())), path);
            }
        }
    }
}
