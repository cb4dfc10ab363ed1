package org.rpm4j.repo.internal.dnf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.RootedPaths;
import org.rpm4j.repo.internal.model.ModuleState;
import org.rpm4j.repo.internal.model.SigningKeys;

/**
 * The parsed dnf configuration of a system, or of one .repo file.
 *
 * @param root the system root, which is searched first for files that options refer to
 * @param overrides dnf5's repository overrides in the order in which they apply, each with a glob pattern as its id
 * @param releasever the release version that os-release suggests, or ""
 * @param imageKeys the key files of an image, by path, which cannot be read once it is closed
 */
public record SystemFiles(
        Optional<Path> root,
        Section main,
        List<Section> repositories,
        List<Section> overrides,
        Map<String, String> variables,
        String releasever,
        boolean suse,
        ModuleState modules,
        List<String> protectedPackages,
        Map<String, SigningKeys.KeyFile> imageKeys,
        List<String> warnings) {
    public static final SystemFiles NONE = ofSections(List.of(), Map.of());

    private static SystemFiles ofSections(List<Section> sections, Map<String, String> variables) {
        return new SystemFiles(
                Optional.empty(),
                SystemFilesReader.mainIn(sections),
                SystemFilesReader.repositoriesIn(sections),
                List.of(),
                variables,
                "",
                false,
                ModuleState.NONE,
                List.of(),
                Map.of(),
                List.of());
    }

    public static SystemFiles ofFile(Path file) throws IOException {
        SystemFiles files = ofSections(Section.read(file), Variables.fromEnvironment());
        if (files.repositories.isEmpty())
            throw new RpmFormatException(file.toString(), "the file describes no repository");
        return files;
    }

    public static SystemFiles ofRoot(Path root) throws IOException {
        if (!Files.isDirectory(root))
            throw new NoSuchFileException(root.toString(), null, "there is no such directory");
        return of(new ConfigFiles.Directory(root));
    }

    public static SystemFiles of(ConfigFiles files) throws IOException {
        return new SystemFilesReader(files).read();
    }

    public void requireRepositories() throws RpmFormatException {
        if (repositories.isEmpty())
            throw new RpmFormatException(
                    root.map(Path::toString).orElse("the system"),
                    "no repository is configured here, in etc/yum.repos.d or etc/dnf/dnf.conf"
                            + warnings.stream().map(line -> "; " + line).collect(Collectors.joining()));
    }

    /** Returns a copy with one more setting, for [main] or for the repositories whose ids match a pattern. */
    public SystemFiles with(Section setting) throws IOException {
        boolean global = setting.id().equals("main");
        SystemFilesReader host = new SystemFilesReader(new ConfigFiles.Directory(Path.of("/")));
        List<Section> all = repositories;
        if (global && setting.values().containsKey("reposdir")) {
            all = new ArrayList<>(repositories);
            all.removeIf(repository -> repository.file().endsWith(".repo"));
            for (String directory : absolute(setting.list("reposdir"))) host.addRepositories(directory, all);
        }
        return new SystemFiles(
                root,
                global ? main.extendedBy(setting.withSignatureAliases(main.text("gpgcheck_policy"))) : main,
                all,
                global
                        ? overrides
                        : Stream.concat(overrides.stream(), Stream.of(setting)).toList(),
                global && setting.values().containsKey("varsdir")
                        ? host.variables(absolute(setting.list("varsdir")))
                        : variables,
                releasever,
                suse,
                modules,
                protectedPackages,
                imageKeys,
                Stream.concat(warnings.stream(), host.warnings.stream()).toList());
    }

    private static List<String> absolute(List<String> directories) {
        return directories.stream()
                .map(directory -> Path.of(directory).toAbsolutePath().toString())
                .toList();
    }

    /** Resolves a path from an option: below the system root if the file exists there, and otherwise on the host. */
    Path locate(String path) throws IOException {
        Path inside = root.isEmpty() ? Path.of(path) : RootedPaths.resolve(root.get(), path);
        return Files.exists(inside) ? inside : Path.of(path);
    }

    /** Returns a copy with one more repository. */
    public SystemFiles withRepository(Section repository) {
        return withSections(main, repositories, List.of(repository));
    }

    /** Returns a copy with the sections of another file. Its repositories come first, and its [main] last. */
    public SystemFiles withFile(SystemFiles file) {
        return withSections(main.extendedBy(file.main), file.repositories, repositories);
    }

    private SystemFiles withSections(
            Section newMain, List<Section> firstRepositories, List<Section> laterRepositories) {
        return new SystemFiles(
                root,
                newMain,
                Stream.concat(firstRepositories.stream(), laterRepositories.stream())
                        .toList(),
                overrides,
                variables,
                releasever,
                suse,
                modules,
                protectedPackages,
                imageKeys,
                warnings);
    }
}
