package org.rpm4j.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.rpm4j.graph.format.DotFormatException;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.repo.Advisories;

/** A fuzz target: a parser, followed by typical uses of its result. */
enum Target {
    HEADERS,
    CPIO,
    DEPENDENCIES,
    VERSIONS,
    QUERY,
    DOT,
    KEYS,
    METADATA,
    SPECS,
    REPO_FILE,
    MIRRORS,
    LOCK,
    MODULES,
    GROUPS,
    ZCHUNK,
    DATABASE,
    IMAGE,
    ADVISORIES,
    NFPM,
    SYSTEM_CONFIGURATION,
    INSTALL_REASONS,
    IMAGE_FILES;

    /**
     * Returns true if the input parsed, and false if it was rejected with the documented exception. Any exception
     * thrown is a bug.
     */
    boolean accepts(byte[] input, Path scratch) throws IOException {
        try {
            return switch (this) {
                case HEADERS -> PackageTargets.headers(input, scratch);
                case CPIO -> PackageTargets.payload(input);
                case KEYS -> PackageTargets.keys(input);
                case DEPENDENCIES -> TextTargets.dependencies(new String(input, UTF_8));
                case VERSIONS -> TextTargets.versions(new String(input, UTF_8));
                case QUERY -> TextTargets.query(new String(input, UTF_8));
                case DOT -> FileTargets.dot(input, scratch);
                case METADATA -> FileTargets.metadata(input, scratch);
                case REPO_FILE -> DnfTargets.repoFile(input, scratch);
                case MIRRORS -> DnfTargets.mirrors(input);
                case LOCK -> DnfTargets.lock(input, scratch);
                case MODULES -> DnfTargets.modules(input);
                case GROUPS -> DnfTargets.groups(input);
                case ZCHUNK -> DnfTargets.zchunk(input);
                case DATABASE, IMAGE -> SystemTargets.system(input, scratch);
                case ADVISORIES ->
                    Advisories.read(Files.write(scratch.resolve("updateinfo"), input))
                            .applyingTo(List.of())
                            .isEmpty();
                case SYSTEM_CONFIGURATION -> DnfTargets.systemConfiguration(input, scratch);
                case INSTALL_REASONS -> SystemTargets.installReasons(input, scratch);
                case IMAGE_FILES -> SystemTargets.imageFiles(input, scratch);
                case NFPM -> SystemTargets.manifest(input, scratch);
                case SPECS -> FileTargets.specs(input, scratch);
            };
        } catch (RpmFormatException | DotFormatException documented) {
            return false;
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof RpmFormatException) return false;
            throw e;
        }
    }
}
