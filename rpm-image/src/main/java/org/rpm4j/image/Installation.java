package org.rpm4j.image;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rpm4j.RpmFile;
import org.rpm4j.installed.internal.files.FileStatus;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.repo.internal.files.DirectoryLinks;
import org.rpm4j.repo.internal.files.PackageFile;
import org.rpm4j.version.Nevra;

/** Works out from the headers alone what installing and erasing the packages does to the files. */
final class Installation {
    final RootTree tree;

    /** The file states of each added package. */
    final Map<Nevra, byte[]> states = new HashMap<>();

    private final BaseImage base;
    private final Collection<String> warnings;
    private final Map<Nevra, InstalledRecord> keptRecords = new HashMap<>();
    private final Map<String, PackageFile> staying = new HashMap<>();
    private final NavigableMap<String, PackageFile> leaving = new TreeMap<>();
    private final Map<String, PackageFile> winners = new TreeMap<>();
    private final Set<String> ghosts = new HashSet<>();

    Installation(ImageBuilder spec, BaseImage base, PackageSet packages, long time, Collection<String> warnings)
            throws IOException {
        this.base = base;
        this.warnings = warnings;
        List<PackageFile> incoming = new ArrayList<>();
        for (RpmFile rpm : packages.added()) {
            byte[] own = new FileSelection(spec.documentation, spec.languages).statesOf(rpm);
            states.put(rpm.nevra(), own);
            PackageFile.of(rpm).stream()
                    .filter(each -> own[each.file().index()] == 0)
                    .forEach(incoming::add);
        }
        DirectoryLinks before = new DirectoryLinks(Map.of(), base::linkAt);
        locateInstalled(packages, before);
        Map<String, String> links = DirectoryLinks.declaredBy(incoming);
        Map<String, Node> early = new TreeMap<>();
        for (PackageFile each : incoming) {
            if (!each.file().isGhost()) continue;
            ghosts.add(before.realPath(each.file().path()));
            if (isMadeByFilesystem(each)
                    && base.node(before.realPath(each.file().path())).isEmpty())
                early.put(each.file().path(), Node.of(each));
        }
        Map<String, Node> added = spec.files.list(time);
        warnings.addAll(spec.files.warnings);
        for (Map<String, Node> nodes : List.of(early, added))
            nodes.forEach((path, node) -> {
                if (node.is(FileStatus.LINK)) links.put(path, node.link());
                else links.remove(path);
            });
        tree = new RootTree(
                base, new DirectoryLinks(links, path -> isErased(path) ? Optional.empty() : base.linkAt(path)), time);
        for (Map.Entry<String, Node> entry : early.entrySet())
            tree.nodes.put(tree.links.realPath(entry.getKey()), entry.getValue());
        claim(incoming);
        place();
        for (Map.Entry<String, Node> entry : added.entrySet())
            add(entry.getKey(), entry.getValue(), spec.files.onlyIfAbsent.contains(entry.getKey()));
    }

    /** Places one of the caller's files, over whatever the packages and the base have at its path. */
    private void add(String path, Node node, boolean onlyIfAbsent) throws IOException {
        String real = node.is(FileStatus.DIRECTORY) ? tree.links.follow(path) : tree.links.realPath(path);
        boolean isDirectory =
                tree.at(real).filter(found -> found.is(FileStatus.DIRECTORY)).isPresent();
        if (onlyIfAbsent && (isDirectory || !tree.below(real).isEmpty())) return;
        if (node.is(FileStatus.REGULAR) && (isDirectory || isLinkToDirectory(real)))
            throw new IllegalArgumentException(
                    path + " is a directory in the image; to put the file into it, end the path with /");
        if (isDirectory && node.is(FileStatus.LINK))
            warnings.add("the link " + path + " replaces a directory, whose owner and mode its target does not get");
        tree.nodes.put(real, node);
        tree.addedByCaller.add(real);
    }

    private boolean isLinkToDirectory(String real) throws IOException {
        Optional<String> link =
                tree.at(real).filter(found -> found.is(FileStatus.LINK)).map(Node::link);
        if (link.isEmpty()) return false;
        String target =
                tree.links.follow(link.get().startsWith("/") ? link.get() : RootTree.parentOf(real) + "/" + link.get());
        return tree.at(target)
                .map(found -> found.is(FileStatus.DIRECTORY))
                .orElse(!tree.below(target).isEmpty());
    }

    /** The filesystem package lists /proc, /sys, /var/run and the like as ghosts, and makes them in a scriptlet. */
    private static boolean isMadeByFilesystem(PackageFile each) {
        FileInfo file = each.file();
        return each.rpm().name().equals("filesystem")
                && (file.linkTarget().isPresent()
                        || (file.type() == FileType.DIRECTORY && file.path().lastIndexOf('/') == 0));
    }

    private void locateInstalled(PackageSet packages, DirectoryLinks links) throws IOException {
        for (InstalledRecord record : packages.kept()) {
            if (record.rpm().files().isEmpty()) continue;
            keptRecords.put(record.rpm().nevra(), record);
            for (PackageFile each : record.presentFiles())
                staying.merge(links.realPath(each.file().path()), each, Installation::preferNonGhost);
        }
        for (InstalledRecord record : packages.removed()) {
            for (PackageFile each : record.presentFiles())
                leaving.merge(links.realPath(each.file().path()), each, Installation::preferNonGhost);
        }
    }

    private static PackageFile preferNonGhost(PackageFile first, PackageFile next) {
        return first.file().isGhost() ? next : first;
    }

    /**
     * Returns whether a path goes with its package. As in rpm, a link that stands in for a packaged directory does not.
     */
    private boolean isErased(String path) {
        PackageFile old = leaving.get(path);
        return old != null
                && !staying.containsKey(path)
                && !ghosts.contains(path)
                && (old.file().type() != FileType.DIRECTORY || base.linkAt(path).isEmpty());
    }

    private void claim(List<PackageFile> incoming) throws IOException {
        List<String> conflicts = new ArrayList<>();
        for (PackageFile file : incoming) {
            if (file.file().isGhost()) continue;
            String path = tree.links.realPath(file.file().path());
            PackageFile other = winners.containsKey(path) ? winners.get(path) : staying.get(path);
            if (other == null || other.file().isGhost()) {
                winners.put(path, file);
            } else if (other.conflictsWith(file)) {
                conflicts.add(file.describeConflictWith(other));
            } else if (!other.agreesWith(file)) {
                markWrongColor(file.color() > other.color() ? other : file);
                if (file.color() > other.color()) winners.put(path, file);
            } else {
                // The base may have changed or deleted a file that it shares with this package.
                winners.putIfAbsent(path, file);
            }
        }
        winners.forEach((path, directory) -> {
            if (directory.file().type() != FileType.DIRECTORY
                    || !isErased(path)
                    || base.linkAt(path).isEmpty()) return;
            // The files that were installed through the link would be left behind at its target.
            staying.values().stream()
                    .filter(other -> !other.file().isGhost()
                            && other.file().path().startsWith(directory.file().path() + "/"))
                    .map(directory::describeConflictWith)
                    .sorted()
                    .forEach(conflicts::add);
        });
        if (!conflicts.isEmpty()) throw new FileConflictException(conflicts);
    }

    private void markWrongColor(PackageFile loser) {
        byte[] own = states.get(loser.rpm().nevra());
        if (own != null) own[loser.file().index()] = InstalledRecord.WRONG_COLOR;
        else requireNonNull(keptRecords.get(loser.rpm().nevra())).setState(loser.file(), InstalledRecord.WRONG_COLOR);
    }

    /** As in rpm, a file is configuration if either its old or its new package says so. */
    private boolean isConfig(String path) {
        return Stream.of(winners, leaving)
                .flatMap(files -> Stream.ofNullable(files.get(path)))
                .anyMatch(each -> each.file().isConfig());
    }

    private void place() throws IOException {
        ConfigFiles configs = new ConfigFiles(
                base,
                Stream.of(winners, leaving, staying)
                        .flatMap(files -> files.entrySet().stream())
                        .filter(entry -> isConfig(entry.getKey()))
                        .toList());
        winners.forEach((path, file) -> {
            if (file.file().type() == FileType.DIRECTORY) {
                // As in rpm, a link that stands in for a directory stays.
                if (!tree.nodes.containsKey(path)
                        && (isErased(path) || base.linkAt(path).isEmpty())) tree.nodes.put(path, Node.of(file));
            } else if (isConfig(path)) {
                configs.install(tree, path, file, leaving.getOrDefault(path, staying.get(path)), warnings);
            } else {
                tree.nodes.put(path, Node.of(file));
            }
        });
        leaving.descendingMap().forEach((path, old) -> {
            PackageFile winner = winners.get(path);
            if (!isErased(path)
                    || (winner != null && winner.file().type() != FileType.DIRECTORY)
                    || (old.file().isConfig() && old.file().isGhost())) return;
            if (old.file().isConfig())
                configs.changed(path, old)
                        .ifPresent(edited -> ConfigFiles.save(tree, path, edited, ".rpmsave", warnings));
            if (winner == null) tree.erase(path);
        });
    }
}
