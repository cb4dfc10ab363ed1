package org.rpm4j.repo.internal.rpmmd;

import java.util.Optional;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.fetch.RepositoryRoot;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.PackageOrigin;

/** Gives the packages of some metadata their repository, and their real locations below its root. */
record PackageLocator(String repository, RepositoryRoot root, PackageOrigin origin) {
    /** Takes a package whose base and href are as the metadata has them. Returns a warning if they cannot be used. */
    Optional<String> locate(PackageDraft draft) {
        draft.repository = repository;
        draft.origin = origin;
        Optional<String> base = root.packageBase(draft.base, draft.href);
        if (base.isPresent()) {
            draft.base = base.get();
            return Optional.empty();
        }
        String address = draft.base.isEmpty() ? draft.href : RepositoryRoot.asDirectory(draft.base) + draft.href;
        draft.base = draft.href = "";
        return Optional.of(root + ": the location of " + draft.nevra() + ", " + Syntax.quote(address)
                + ", leads out of the repository, and is ignored");
    }

    /** Returns whether some root might refuse a package's location. */
    static boolean isUnusual(PackageDraft draft) {
        String href = draft.href;
        return !draft.base.isEmpty()
                || href.startsWith("/")
                || href.contains("..")
                || href.contains(":")
                || href.contains("\\");
    }
}
