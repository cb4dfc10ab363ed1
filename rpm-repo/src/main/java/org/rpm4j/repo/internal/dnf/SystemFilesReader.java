package org.rpm4j.repo.internal.dnf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.OsRelease;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.ModuleState;
import org.rpm4j.repo.internal.model.SigningKeys;

/** Reads a system's configuration from the places where dnf 4 and dnf5 look for it. */
final class SystemFilesReader {
    private static final List<String> REPOSDIR =
            List.of("/etc/yum.repos.d", "/etc/yum/repos.d", "/etc/distro.repos.d", "/usr/share/dnf5/repos.d");
    private static final List<String> VARSDIR = List.of("/usr/share/dnf5/vars.d", "/etc/yum/vars", "/etc/dnf/vars");
    private static final List<String> PROTECTED =
            List.of("dnf", "glob:/etc/yum/protected.d/*.conf", "glob:/etc/dnf/protected.d/*.conf");

    private static final List<String> VERSION_LOCKS =
            List.of("/etc/dnf/versionlock.toml", "/etc/dnf/plugins/versionlock.list");

    private final ConfigFiles files;
    final List<String> warnings = new ArrayList<>();

    SystemFilesReader(ConfigFiles files) {
        this.files = files;
    }

    SystemFiles read() throws IOException {
        List<Section> conf =
                files.sections(files.read("/etc/dnf/dnf.conf").isPresent() ? "/etc/dnf/dnf.conf" : "/etc/yum.conf");
        List<Section> dropIns = dropIns("/usr/share/dnf5/libdnf.conf.d", "/etc/dnf/libdnf5.conf.d", ".conf");
        Section main = mainIn(Stream.concat(dropIns.stream(), conf.stream()).toList());
        List<Section> repositories = new ArrayList<>(repositoriesIn(conf));
        for (String directory : orElse(main.list("reposdir"), REPOSDIR)) addRepositories(directory, repositories);
        warnOfVersionLocks();
        Map<String, String> release = osRelease();
        String platform = release.getOrDefault("PLATFORM_ID", "").replaceFirst(".*:", "");
        return new SystemFiles(
                files.root(),
                main,
                repositories,
                dropIns("/usr/share/dnf5/repos.override.d", "/etc/dnf/repos.override.d", ".repo"),
                variables(orElse(main.list("varsdir"), VARSDIR)),
                platform.matches("el[0-9]+") ? platform.substring(2) : release.getOrDefault("VERSION_ID", ""),
                (release.getOrDefault("ID", "") + " " + release.getOrDefault("ID_LIKE", "")).matches(".*(suse|sle).*"),
                new ModuleState(
                                platform,
                                streams(),
                                yaml("/etc/dnf/modules.defaults.d"),
                                yaml("/var/lib/dnf/modulefailsafe"))
                        .withPlatform(main.text("module_platform_id").replaceFirst(".*:", "")),
                protectedPackages(main),
                imageKeys(repositories),
                warnings);
    }

    private void warnOfVersionLocks() throws IOException {
        for (String path : VERSION_LOCKS) {
            if (TextFiles.decode(files.read(path).orElse(new byte[0]))
                    .lines()
                    .anyMatch(line -> !line.matches("\\s*(#.*|version\\s*=.*|packages\\s*=\\s*\\[\\s*]\\s*)?")))
                warnings.add(files.nameOf(path) + ": version locks are ignored; exclude the other versions instead");
        }
    }

    private static List<String> orElse(List<String> given, List<String> defaults) {
        return given.isEmpty() ? defaults : given;
    }

    /** Reads the .repo files that are not hidden, in dnf's order, which is by name without the extension. */
    void addRepositories(String directory, List<Section> repositories) throws IOException {
        List<String> paths = new ArrayList<>(files.paths(directory, ".repo"));
        paths.removeIf(path -> path.matches(".*/\\.[^/]*"));
        paths.sort(Comparator.comparing(path -> path.replaceFirst("\\.repo$", "")));
        for (String path : paths) {
            try {
                repositories.addAll(repositoriesIn(files.sections(path)));
            } catch (IOException e) {
                Failures.rethrowIfFatal(e);
                warnings.add(Failures.describe(e) + "; the file is skipped");
            }
        }
    }

    /**
     * Reads two of dnf5's drop-in directories in order of file name. A user's file hides the distribution's of the same
     * name.
     */
    private List<Section> dropIns(String distribution, String user, String suffix) throws IOException {
        Map<String, String> byName = new TreeMap<>();
        for (String directory : List.of(distribution, user))
            files.paths(directory, suffix).forEach(path -> byName.put(path.substring(directory.length()), path));
        List<Section> sections = new ArrayList<>();
        for (String path : byName.values()) sections.addAll(files.sections(path));
        return sections;
    }

    /** Merges the [main] sections. A later option replaces an earlier one, or adds to a list of packages. */
    static Section mainIn(List<Section> sections) {
        List<Section> mains =
                sections.stream().filter(section -> section.id().equals("main")).toList();
        String policy =
                mains.stream().reduce(Section.empty(), Section::overriddenBy).text("gpgcheck_policy");
        return mains.stream()
                .map(main -> main.withSignatureAliases(policy))
                .reduce(Section.empty(), Section::extendedBy);
    }

    static List<Section> repositoriesIn(List<Section> sections) {
        return sections.stream().filter(section -> !section.id().equals("main")).toList();
    }

    Map<String, String> variables(List<String> directories) throws IOException {
        Map<String, String> variables = Variables.fromEnvironment();
        for (String directory : directories) {
            for (String path : files.paths(directory, ""))
                files.read(path)
                        .ifPresent(bytes -> variables.put(
                                path.substring(directory.length() + 1),
                                TextFiles.decode(bytes).lines().findFirst().orElse("")));
        }
        return variables;
    }

    private Map<String, String> osRelease() throws IOException {
        for (String path : OsRelease.PATHS) {
            Optional<byte[]> bytes = files.read(path);
            if (bytes.isPresent()) return OsRelease.parse(bytes.get());
        }
        return Map.of();
    }

    private Map<String, String> streams() throws IOException {
        Map<String, String> streams = new HashMap<>();
        for (String path : files.paths("/etc/dnf/modules.d", ".module")) {
            for (Section module : files.sections(path)) {
                if (module.text("state").matches("enabled|1|true")) streams.put(module.id(), module.text("stream"));
                if (module.text("state").matches("disabled|0|false")) streams.put(module.id(), "");
            }
        }
        return streams;
    }

    private List<Document> yaml(String directory) throws IOException {
        List<Document> documents = new ArrayList<>();
        for (String path : files.paths(directory, ".yaml"))
            files.read(path)
                    .ifPresent(bytes -> documents.add(Document.of(Document.MODULES, files.nameOf(path), bytes)));
        return documents;
    }

    /** Returns the protected names. An entry {@code glob:PATTERN} stands for the lines of the files that match. */
    private List<String> protectedPackages(Section main) throws IOException {
        List<String> names = new ArrayList<>();
        for (String entry :
                main.values().containsKey("protected_packages") ? main.list("protected_packages") : PROTECTED) {
            if (!entry.startsWith("glob:/")) {
                names.add(entry);
                continue;
            }
            String pattern = entry.substring("glob:".length());
            for (String path : files.paths(pattern.substring(0, pattern.lastIndexOf('/')), "")) {
                if (!Glob.matches(pattern, path)) continue;
                TextFiles.decode(files.read(path).orElse(new byte[0]))
                        .lines()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                        .forEach(names::add);
            }
        }
        return names;
    }

    /**
     * Reads the usual key directory of an image, and the files that a gpgkey may name, whatever its variables stand
     * for.
     */
    private Map<String, SigningKeys.KeyFile> imageKeys(List<Section> repositories) throws IOException {
        Map<String, SigningKeys.KeyFile> keys = new HashMap<>();
        if (files.root().isPresent()) return keys;
        Set<String> paths = new TreeSet<>(files.paths("/etc/pki/rpm-gpg", ""));
        for (Section repository : repositories) {
            for (String url : repository.list("gpgkey")) {
                String pattern = url.replaceFirst("^file:/+", "/").replaceAll("\\$\\{?\\w+}?", "*");
                if (pattern.startsWith("/"))
                    files.paths(pattern.substring(0, pattern.lastIndexOf('/')), "").stream()
                            .filter(path -> Glob.matches(pattern, path))
                            .forEach(paths::add);
            }
        }
        for (String path : paths)
            files.read(path).ifPresent(bytes -> keys.put(path, SigningKeys.KeyFile.of(path, bytes)));
        return keys;
    }
}
