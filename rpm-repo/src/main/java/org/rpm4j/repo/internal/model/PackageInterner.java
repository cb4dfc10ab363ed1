package org.rpm4j.repo.internal.model;

import java.util.HashMap;
import java.util.Map;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;

/** Interns the strings and dependencies of a repository to save memory. Not thread-safe. */
public final class PackageInterner {
    private final Map<String, String> strings = new HashMap<>();
    private final Map<Dependency, Dependency> dependencies = new HashMap<>();

    public String share(String text) {
        String known = strings.putIfAbsent(text, text);
        return known == null ? text : known;
    }

    public Dependency share(Dependency dependency) {
        Dependency known = dependencies.putIfAbsent(dependency, dependency);
        return known == null ? dependency : known;
    }

    /**
     * Interns a dependency unless it is a provide. Nearly every provide is unique, so looking it up would only cost
     * time.
     */
    public Dependency share(DependencyKind kind, Dependency dependency) {
        return kind == DependencyKind.PROVIDES ? dependency : share(dependency);
    }

    /** Interns the fields that packages tend to have in common. */
    public void shareFields(PackageDraft draft) {
        draft.arch = share(draft.arch);
        draft.version = share(draft.version);
        draft.release = share(draft.release);
        draft.summary = share(draft.summary);
        draft.description = share(draft.description);
        draft.url = share(draft.url);
        draft.license = share(draft.license);
        draft.vendor = share(draft.vendor);
        draft.sourceRpm = share(draft.sourceRpm);
        draft.checksumType = share(draft.checksumType);
        draft.dependencies.forEach((kind, list) -> list.replaceAll(dependency -> share(kind, dependency)));
    }
}
