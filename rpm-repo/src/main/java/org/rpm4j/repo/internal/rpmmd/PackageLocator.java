package org.rpm4j.repo.internal.rpmmd;

import java.util.Optional;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.fetch.RepositoryRoot;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.PackageOrigin;

/** Assigns parsed packages to their repository, and resolves their locations against its root. */
record PackageLocator(String repository, RepositoryRoot root, PackageOrigin origin) {
    /**
     * Resolves the base and href of a package in place. If they point outside the repository, clears them and returns a
     * warning.
     */
    Optional<String> locate(PackageDraft draft) {
        draft.repository = repository;
        draft.origin = origin;
        draft.href = RepositoryRoot.withoutLeadingSlashes(draft.href);
        Optional<String> base = root.packageBase(draft.base, draft.href);
        if (base.isPresent()) {
            draft.base = base.get();
            return Optional.empty();
        }
        String location = draft.base.isEmpty() ? draft.href : RepositoryRoot.asDirectory(draft.base) + draft.href;
        draft.base = draft.href = "";
        return Optional.of(root + ": the location of " + draft.nevra() + ", " + Syntax.quote(location)
                + ", leads out of the repository, and is ignored");
    }

    /** Returns whether a package's location might be rejected, depending on the repository root. */
    static boolean isUnusual(PackageDraft draft) {
        String href = draft.href;
        return !draft.base.isEmpty() || href.contains("..") || href.contains(":") || href.contains("\\");
    }
}
