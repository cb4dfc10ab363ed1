package org.rpm4j.image;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.rpm4j.RpmFile;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.InstallOrder;
import org.rpm4j.repo.Problem;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.internal.model.DependencyCheck;

/** The packages to install, in order, and the base's records that stay and go. */
record PackageSet(List<RpmFile> added, List<InstalledRecord> kept, List<InstalledRecord> removed) {
    private static final Set<String> INSTALL_ONLY = Set.of(
            "installonlypkg(kernel)",
            "installonlypkg(kernel-module)",
            "installonlypkg(vm)",
            "multiversion(kernel)",
            "kernel",
            "kernel-PAE");

    /** Decides as {@code rpm -U} does, except that a build that is installed already is skipped. */
    static PackageSet of(
            List<RpmFile> wanted, List<InstalledRecord> installed, ImageBuilder spec, Collection<String> warnings) {
        Set<String> removals = spec.removals;
        Map<String, InstalledRecord> present = new HashMap<>();
        installed.forEach(record -> present.put(record.rpm().nevra().fileName(), record));
        for (String removal : new TreeSet<>(removals)) {
            if (!present.containsKey(removal))
                throw new IllegalArgumentException(
                        "the base does not have " + removal.replaceFirst("\\.rpm$", "") + ", which is to be removed");
        }
        Map<String, RpmFile> added = new TreeMap<>();
        for (RpmFile rpm : wanted) {
            String name = rpm.nevra().fileName();
            if (rpm.isSource() || rpm.isDelta())
                throw new IllegalArgumentException(name + " is a source or delta package, which cannot be installed");
            if (rpm.header().contains(Tag.OLD_FILE_NAMES))
                throw new IllegalArgumentException(
                        name + " lists its files as rpm 3 did, which an image's database cannot hold");
            requireEntriesThatRpmReads(rpm);
            InstalledRecord same = present.get(name);
            if (same == null || removals.contains(name) || isOtherBuild(rpm, same.rpm())) added.putIfAbsent(name, rpm);
        }
        List<RpmFile> unplanned = added.values().stream()
                .filter(rpm -> !spec.planned.contains(rpm.nevra().fileName()))
                .toList();
        List<InstalledRecord> kept = new ArrayList<>();
        List<InstalledRecord> removed = new ArrayList<>();
        for (InstalledRecord record : installed)
            (removals.contains(record.rpm().nevra().fileName()) || isReplaced(record.rpm(), unplanned) ? removed : kept)
                    .add(record);
        requireOneVersion(unplanned);
        List<RpmMetadata> all = new ArrayList<>(added.values());
        kept.forEach(record -> all.add(record.rpm()));
        Resolution order = orderOf(all);
        List<RpmMetadata> before = installed.stream().map(InstalledRecord::rpm).toList();
        List<String> unmet = problemsOf(all, order);
        unmet.removeAll(Set.copyOf(problemsOf(before, orderOf(before))));
        if (!unmet.isEmpty() && !spec.allowsUnmet)
            throw new IllegalArgumentException(unmet.get(0)
                    + (unmet.size() > 1 ? ", and " + (unmet.size() - 1) + " more problems" : "")
                    + "; resolve the packages for this base, or use ImageBuilder.allowUnmetDependencies");
        warnings.addAll(unmet);
        return new PackageSet(
                order.packages().stream()
                        .flatMap(pkg -> Stream.ofNullable(added.get(pkg.nevra().fileName())))
                        .toList(),
                kept,
                removed);
    }

    /**
     * Some Redline packages have a tag without a value. rpm skips such a record, and syft then reads none of the
     * database.
     */
    private static void requireEntriesThatRpmReads(RpmFile rpm) {
        for (int tag : rpm.header().tags()) {
            if (rpm.header().entry(tag).filter(entry -> entry.count() == 0).isPresent())
                throw new IllegalArgumentException(
                        rpm.nevra().fileName() + " has no value for its tag " + tag + ", so rpm would refuse it");
        }
    }

    private static boolean isOtherBuild(RpmMetadata one, RpmMetadata other) {
        return Stream.of(SignatureTag.SHA256, SignatureTag.SHA1).anyMatch(tag -> {
            Optional<String> own = one.signatureHeader().get(tag);
            Optional<String> others = other.signatureHeader().get(tag);
            return own.isPresent() && others.isPresent() && !own.equals(others);
        });
    }

    private static List<String> problemsOf(List<RpmMetadata> packages, Resolution order) {
        List<String> problems =
                new ArrayList<>(order.problems().stream().map(Problem::message).toList());
        DependencyCheck.among(packages)
                .conflicts()
                .forEach(violation ->
                        problems.add(violation.text() + " " + violation.owner().nevra()));
        return problems;
    }

    private static Resolution orderOf(List<RpmMetadata> packages) {
        return InstallOrder.of(Repository.of(
                        "image",
                        packages.stream()
                                .filter(rpm -> !rpm.name().equals("gpg-pubkey"))
                                .toList())
                .packages());
    }

    private static boolean isReplaced(RpmMetadata old, Collection<RpmFile> added) {
        for (RpmFile rpm : added) {
            if (rpm.nevra().fileName().equals(old.nevra().fileName())) return true;
            if (isVersionOf(rpm, old)) {
                if (!rpm.evr().isNewerThan(old.evr()) && !rpm.evr().equals(old.evr()))
                    throw new IllegalArgumentException(
                            "the base has " + old.nevra() + ", which is newer than " + rpm.nevra()
                                    + "; resolve the packages for this base, or request that version by name to downgrade it");
                return true;
            }
            if (!rpm.name().equals(old.name())
                    && rpm.obsoletes().stream().anyMatch(obsolete -> obsolete.matches(old.nevra()))) return true;
        }
        return false;
    }

    private static boolean isVersionOf(RpmMetadata one, RpmMetadata other) {
        return one.name().equals(other.name())
                && (one.arch().equals(other.arch())
                        || one.arch().equals("noarch")
                        || other.arch().equals("noarch"))
                && one.provides().stream().noneMatch(provided -> INSTALL_ONLY.contains(provided.name()));
    }

    private static void requireOneVersion(Collection<RpmFile> added) {
        Map<String, RpmFile> seen = new HashMap<>();
        for (RpmFile rpm : added) {
            RpmFile other = seen.put(rpm.name() + "." + rpm.arch(), rpm);
            if (other != null && isVersionOf(rpm, other))
                throw new IllegalArgumentException(
                        "only one of " + other.nevra() + " and " + rpm.nevra() + " can be installed");
        }
    }
}
