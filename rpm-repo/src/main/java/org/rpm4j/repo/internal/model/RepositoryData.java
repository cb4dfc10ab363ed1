package org.rpm4j.repo.internal.model;

import java.io.IOException;
import java.util.List;

/**
 * The packages and metadata of one loaded repository. Immutable.
 *
 * @param signed whether the metadata passed a signature check
 * @param complete whether every package file could be read
 */
public record RepositoryData(
        String name,
        String location,
        int priority,
        PackageIndex index,
        FileLists fileLists,
        List<String> warnings,
        boolean signed,
        boolean complete,
        List<Document> documents,
        RepositoryRules rules) {
    public static final int DEFAULT_PRIORITY = 99;

    public RepositoryData {

        warnings = List.copyOf(warnings);
    }

    /** Returns an unnamed repository of packages that are in memory. */
    public static RepositoryData of(List<PackageData> packages, int priority, FileLists lists) {
        return new RepositoryData(
                "",
                "",
                priority,
                new ListIndex(packages),
                lists,
                List.of(),
                false,
                true,
                List.of(),
                RepositoryRules.NONE);
    }

    public List<PackageData> packages() {
        return index.packages();
    }

    public RepositoryData withPriority(int other) {
        return new RepositoryData(
                name, location, other, index, fileLists, warnings, signed, complete, documents, rules);
    }

    public RepositoryData withRules(RepositoryRules other) {
        return new RepositoryData(
                name, location, priority, index, fileLists, warnings, signed, complete, documents, other);
    }

    public List<Document> documents(String kind) {
        return documents.stream()
                .filter(document -> document.kind().equals(kind))
                .toList();
    }

    /** Fetches all the metadata that a query might need, and throws if any of it is unavailable. */
    public void requireAllMetadata() throws IOException {
        fileLists.requireAvailable();
        for (Document document : documents) {
            if (!document.kind().equals(Document.REPODATA))
                document.content().open().close();
        }
    }
}
