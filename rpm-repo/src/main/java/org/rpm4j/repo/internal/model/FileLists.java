package org.rpm4j.repo.internal.model;

import java.io.IOException;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.io.Failures;

/** The full file lists of a repository's packages, which are not kept in memory. Each scan reads them again. */
@FunctionalInterface
public interface FileLists {
    FileLists NONE = (wanted, found) -> {};

    /**
     * Passes each wanted path and its owner to {@code found}, or every path if {@code wanted} is null. All calls to
     * {@code found} come from one thread.
     */
    void scan(@Nullable Set<String> wanted, BiConsumer<PackageData, String> found) throws IOException;

    /** Throws if the lists cannot be fetched, without parsing them. */
    default void requireAvailable() throws IOException {}

    /** Thrown when repomd.xml refers to file lists that cannot be fetched. */
    final class Absent extends IOException {
        private static final long serialVersionUID = 1;

        public Absent(String name) {
            super(name + ": the file lists are listed but absent, so a path may seem to have no owner");
        }

        public Absent(IOException cause) {
            super(Failures.describe(cause) + "; without these file lists, a path may seem to have no owner", cause);
        }
    }
}
