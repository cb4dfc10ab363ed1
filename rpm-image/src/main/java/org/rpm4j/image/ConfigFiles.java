package org.rpm4j.image;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rpm4j.installed.internal.files.FileStatus;
import org.rpm4j.installed.internal.files.SystemFiles;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.repo.internal.files.PackageFile;

/** rpm's rules for a configuration file that is already on disk. */
final class ConfigFiles {
    private final BaseImage base;
    private final Map<SystemFiles.DigestRequest, String> digests;

    /** Hashes in one pass the base's files that may have to be compared. */
    ConfigFiles(BaseImage base, List<Map.Entry<String, PackageFile>> candidates) throws IOException {
        this.base = base;
        Set<SystemFiles.DigestRequest> wanted = candidates.stream()
                .filter(each -> base.node(each.getKey())
                        .filter(node -> node.is(FileStatus.REGULAR))
                        .isPresent())
                .map(each -> requestFor(each.getKey(), each.getValue()))
                .collect(Collectors.toSet());
        digests = wanted.isEmpty() ? Map.of() : base.files().orElseThrow().digests(wanted);
    }

    private static SystemFiles.DigestRequest requestFor(String path, PackageFile file) {
        return new SystemFiles.DigestRequest(
                path, file.rpm().fileDigestAlgorithm().orElse("MD5"));
    }

    /** Returns the base's file if it is a file or link that differs from a package's. */
    Optional<Node> changed(String path, PackageFile packaged) {
        FileInfo file = packaged.file();
        return base.node(path)
                .filter(node -> node.is(FileStatus.LINK)
                        ? !file.linkTarget().equals(Optional.of(node.link()))
                        : node.is(FileStatus.REGULAR)
                                && !file.digest().orElse("").equalsIgnoreCase(digests.get(requestFor(path, packaged))));
    }

    /**
     * Installs a configuration file, or keeps the one that is there. {@code old} is the file that an installed package
     * has at the path.
     */
    void install(RootTree tree, String path, PackageFile file, @Nullable PackageFile old, Collection<String> warnings) {
        Optional<Node> edited = changed(path, file)
                .filter(node -> old == null
                        || old.file().isGhost()
                        || changed(path, old).isPresent());
        if (old != null && file.file().isMissingOk() && base.node(path).isEmpty()) return;
        if (edited.isEmpty()) {
            tree.nodes.put(path, Node.of(file));
            return;
        }
        if (old != null
                && file.file().isConfig()
                && old.file().digest().equals(file.file().digest())
                && old.file().linkTarget().equals(file.file().linkTarget())) return;
        if (file.file().isNoReplace()) {
            tree.nodes.put(path + ".rpmnew", Node.of(file));
            warnings.add(path + " created as " + path + ".rpmnew");
            return;
        }
        save(tree, path, edited.get(), old == null ? ".rpmorig" : ".rpmsave", warnings);
        tree.nodes.put(path, Node.of(file));
    }

    static void save(RootTree tree, String path, Node edited, String suffix, Collection<String> warnings) {
        tree.nodes.put(path + suffix, edited);
        warnings.add(path + " saved as " + path + suffix);
    }
}
