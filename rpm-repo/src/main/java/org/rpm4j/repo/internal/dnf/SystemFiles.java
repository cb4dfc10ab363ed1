package org.rpm4j.repo.internal.dnf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.RootedPaths;
import org.rpm4j.internal.text.OsRelease;
import org.rpm4j.internal.text.TextFiles;

/**
 * The parsed dnf configuration of a system, or of one .repo file.
 *
 * @param overrides dnf5's repository overrides in the order in which they apply, each with a glob pattern as its id
 * @param platform the stream of the module platform, or ""
 * @param root the system root, which is searched first for files that options refer to
 */
public record SystemFiles(
        Optional<Path> root,
        Section main,
        List<Section> repositories,
        List<Section> overrides,
        Map<String, String> variables,
        Map<String, String> streams,
        String platform,
        List<String> warnings) {
    public static SystemFiles ofFile(Path file) throws IOException {
        List<Section> sections = Section.read(file);
        if (repositoriesIn(sections).isEmpty())
            throw new RpmFormatException(file.toString(), "the file describes no repository");
        return new SystemFiles(
                Optional.empty(),
                mainIn(sections),
                repositoriesIn(sections),
                List.of(),
                environment(),
                Map.of(),
                "",
                List.of());
    }

    public static SystemFiles ofRoot(Path root) throws IOException {
        if (!Files.isDirectory(root))
            throw new NoSuchFileException(root.toString(), null, "there is no such directory");
        List<Section> conf = List.of();
        for (String name : List.of("/etc/yum.conf", "/etc/dnf/dnf.conf")) {
            if (Files.isRegularFile(RootedPaths.resolve(root, name)))
                conf = Section.read(RootedPaths.resolve(root, name));
        }
        List<Section> dropIns = dropIns(root, "/usr/share/dnf5/libdnf.conf.d", "/etc/dnf/libdnf5.conf.d", ".conf");
        Section main = mainIn(Stream.concat(dropIns.stream(), conf.stream()).toList());
        List<Section> overrides =
                dropIns(root, "/usr/share/dnf5/repos.override.d", "/etc/dnf/repos.override.d", ".repo");
        List<String> warnings = new ArrayList<>();
        List<Section> repositories = new ArrayList<>(repositoriesIn(conf));
        for (Path file : repoFiles(root, main)) {
            try {
                repositories.addAll(repositoriesIn(Section.read(file)));
            } catch (IOException e) {
                warnings.add(Failures.describe(e) + "; the file is skipped");
            }
        }
        if (repositories.isEmpty())
            throw new RpmFormatException(
                    root.toString(),
                    "no repository is configured here, in etc/yum.repos.d or etc/dnf/dnf.conf"
                            + warnings.stream().map(line -> "; " + line).collect(Collectors.joining()));
        Map<String, String> release = osRelease(root);
        String platform = release.getOrDefault("PLATFORM_ID", "").replaceFirst(".*:", "");
        Map<String, String> variables = new HashMap<>();
        if (release.containsKey("VERSION_ID"))
            variables.put(
                    "releasever", platform.matches("el[0-9]+") ? platform.substring(2) : release.get("VERSION_ID"));
        variables.putAll(environment());
        for (Map.Entry<String, Path> file : files(
                        root,
                        orElse(main.list("varsdir"), "/usr/share/dnf5/vars.d", "/etc/yum/vars", "/etc/dnf/vars"),
                        "")
                .entrySet())
            variables.put(
                    file.getKey().replaceFirst(".*/", ""),
                    TextFiles.decode(TextFiles.readAtMost(file.getValue(), OsRelease.MAX_BYTES))
                            .lines()
                            .findFirst()
                            .orElse(""));
        return new SystemFiles(
                Optional.of(root), main, repositories, overrides, variables, streams(root), platform, warnings);
    }

    /**
     * Returns the .repo files that are not hidden, in dnf's order: by directory, then by name without the extension.
     */
    private static List<Path> repoFiles(Path root, Section main) throws IOException {
        List<String> directories = orElse(
                main.list("reposdir"),
                "/etc/yum.repos.d",
                "/etc/yum/repos.d",
                "/etc/distro.repos.d",
                "/usr/share/dnf5/repos.d");
        return files(root, directories, ".repo").entrySet().stream()
                .filter(file -> !file.getKey().matches(".*/\\.[^/]*"))
                .sorted(Comparator.comparing(
                        file -> file.getKey().replaceFirst("\\.repo$", "").replace('/', '\0')))
                .map(Map.Entry::getValue)
                .toList();
    }

    private static List<String> orElse(List<String> given, String... defaults) {
        return given.isEmpty() ? List.of(defaults) : given;
    }

    /**
     * Reads two of dnf5's drop-in directories in order of file name. A user's file hides the distribution's of the same
     * name.
     */
    private static List<Section> dropIns(Path root, String distribution, String user, String suffix)
            throws IOException {
        Map<String, Path> byName = new TreeMap<>();
        files(root, List.of(distribution, user), suffix)
                .forEach((name, file) -> byName.put(name.replaceFirst(".*/", ""), file));
        List<Section> sections = new ArrayList<>();
        for (Path file : byName.values()) sections.addAll(Section.read(file));
        return sections;
    }

    /** Merges the [main] sections. A later option replaces an earlier one. */
    private static Section mainIn(List<Section> sections) {
        List<Section> mains =
                sections.stream().filter(section -> section.id().equals("main")).toList();
        String policy =
                mains.stream().reduce(Section.empty(), Section::overriddenBy).text("gpgcheck_policy");
        return mains.stream()
                .map(main -> main.withSignatureAliases(policy))
                .reduce(Section.empty(), Section::overriddenBy);
    }

    private static List<Section> repositoriesIn(List<Section> sections) {
        return sections.stream().filter(section -> !section.id().equals("main")).toList();
    }

    private static Map<String, String> environment() {
        Map<String, String> found = new HashMap<>();
        System.getenv().forEach((name, value) -> {
            if (name.matches("DNF_VAR_.+|DNF[0-9]")) found.put(name.replaceFirst("^DNF_VAR_", ""), value);
        });
        return found;
    }

    /**
     * Returns the files in the given directories, keyed by their paths inside the system and sorted within each
     * directory.
     */
    private static Map<String, Path> files(Path root, List<String> directories, String suffix) throws IOException {
        Map<String, Path> found = new LinkedHashMap<>();
        for (String directory : directories) {
            Path real = RootedPaths.resolve(root, directory);
            if (!Files.isDirectory(real)) continue;
            try (Stream<Path> entries = Files.list(real)) {
                for (Path entry : entries.sorted().toList()) {
                    String name = directory + "/" + entry.getFileName();
                    Path file = RootedPaths.resolve(root, name);
                    if (name.endsWith(suffix) && Files.isRegularFile(file)) found.put(name, file);
                }
            }
        }
        return found;
    }

    private static Map<String, String> osRelease(Path root) throws IOException {
        for (String name : OsRelease.PATHS) {
            Path file = RootedPaths.resolve(root, name);
            if (Files.isRegularFile(file)) return OsRelease.parse(TextFiles.readAtMost(file, OsRelease.MAX_BYTES));
        }
        return Map.of();
    }

    private static Map<String, String> streams(Path root) throws IOException {
        Map<String, String> streams = new HashMap<>();
        for (Path file : files(root, List.of("/etc/dnf/modules.d"), ".module").values()) {
            for (Section module : Section.read(file)) {
                if (module.text("state").matches("enabled|1|true")) streams.put(module.id(), module.text("stream"));
                if (module.text("state").matches("disabled|0|false")) streams.put(module.id(), "");
            }
        }
        return streams;
    }

    /** Resolves a path from an option: below the system root if the file exists there, and otherwise on the host. */
    Path locate(String path) throws IOException {
        Path inside = root.isEmpty() ? Path.of(path) : RootedPaths.resolve(root.get(), path);
        return Files.exists(inside) ? inside : Path.of(path);
    }
}
