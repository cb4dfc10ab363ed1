package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.installed.internal.database.NoDatabaseException;
import org.rpm4j.installed.internal.files.ImageIndex;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.DnfConfig;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.SystemReader;
import org.rpm4j.repo.TargetSystem;
import org.rpm4j.repo.internal.dnf.Variables;
import org.rpm4j.repo.internal.solver.Architectures;
import picocli.CommandLine.Option;

/** The options that control how .repo files and dnf's configuration are read. */
public final class DnfOptions {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{?(basearch|arch|releasever)\\b");

    @Option(
            names = "--releasever",
            paramLabel = "V",
            description = "The value of $releasever in .repo files. As in dnf, / takes that of this machine.")
    @Nullable
    String releasever;

    @Option(
            names = "--var",
            paramLabel = "NAME=VALUE",
            description =
                    "Set a variable for .repo files, such as contentdir=centos for $contentdir. May be" + " repeated.")
    Map<String, String> variables = new LinkedHashMap<>();

    @Option(
            names = "--setopt",
            paramLabel = "[ID.]NAME=VALUE",
            description =
                    "Set an option of dnf.conf, or of the repositories that match ID, for a .repo file or --dnf-root. May be repeated.")
    List<String> settings = new ArrayList<>();

    @Option(
            names = {"--disableexcludes", "--disableexcludepkgs"},
            paramLabel = "all|main|ID",
            description =
                    "Ignore the excludes of all repositories, of [main], or of these comma-separated repositories.")
    List<String> disabledExcludes = new ArrayList<>();

    @Option(
            names = "--nogpgcheck",
            description =
                    "Turn off gpgcheck and repo_gpgcheck for the repositories of a .repo file, --dnf-root or a lock file.")
    boolean noGpgcheck;

    /** The system that .repo files are read for, if one was named. */
    public @Nullable TargetSystem target;

    boolean withSources;

    /** The value of {@code --platform}, for an image. */
    public String platform = "";

    private boolean configured;

    /** The value of {@code --arch}, set by the commands that have that option. */
    @Nullable
    public String arch;

    /** Whether the configuration enables weak dependencies. */
    public boolean weak;

    /** Whether some enabled repository could not be loaded, and was skipped. */
    public boolean incomplete;

    private final List<Map.Entry<String, Boolean>> switches = new ArrayList<>();
    private final Set<String> ids = new TreeSet<>();

    /** The ids of {@code --repofrompath}, which dnf does not let anything disable. */
    final Set<String> alwaysEnabled = new HashSet<>();

    // picocli calls these again for each value, with all the values so far.
    @Option(
            names = "--enablerepo",
            paramLabel = "ID",
            description = "Enable the repositories of a .repo file or --dnf-root that match these"
                    + " comma-separated IDs or glob patterns.")
    void enable(List<String> patterns) {
        note(patterns, true);
    }

    @Option(
            names = "--disablerepo",
            paramLabel = "ID",
            description = "Disable the repositories of a .repo file or --dnf-root that match these"
                    + " comma-separated IDs or glob patterns.")
    void disable(List<String> patterns) {
        note(patterns, false);
    }

    private void note(@Nullable List<String> patterns, boolean on) {
        if (patterns == null || patterns.isEmpty()) return;
        for (String pattern : patterns.get(patterns.size() - 1).split(",", -1)) switches.add(Map.entry(pattern, on));
    }

    static boolean isRepoFile(String source) {
        return source.endsWith(".repo") && !Arguments.isRemote(source) && !Files.isDirectory(Arguments.path(source));
    }

    DnfConfig configure(DnfConfig config, RepositoryLoadOptions loadOptions, Terminal terminal) throws IOException {
        Repository.Loader loader = loadOptions.loader(terminal);
        IndexSecret.load().ifPresent(loader::indexSecret);
        config.loader(loader);
        if (loadOptions.trust.hasPolicy()) config.policy(loadOptions.trust.policy(loadOptions.limits.limits()));
        configured = true;
        if (withSources) config.enableSources();
        setVariables(config, loadOptions, terminal);
        if (!disabledExcludes.isEmpty()) config.option("disable_excludes", String.join(",", disabledExcludes));
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2)
                throw new IllegalArgumentException("--setopt takes NAME=VALUE, not " + Syntax.quote(setting));
            config.option(parts[0].strip(), parts[1].strip());
        }
        if (noGpgcheck) config.option("*.gpgcheck", "0").option("*.repo_gpgcheck", "0");
        List<String> own = config.ids();
        ids.addAll(own);
        for (Map.Entry<String, Boolean> toggle : switches) {
            if (!toggle.getValue()) config.disable(toggle.getKey());
            if (toggle.getValue() && own.stream().anyMatch(id -> Glob.matches(toggle.getKey(), id)))
                config.enable(toggle.getKey());
        }
        own.stream().filter(alwaysEnabled::contains).forEach(config::enable);
        return config;
    }

    /** Sets what the variables stand for. The ids of repositories may depend on them. */
    void setVariables(DnfConfig config, RepositoryLoadOptions loadOptions, Terminal terminal) throws IOException {
        if (target != null) config.target(target);
        if (releasever != null)
            config.releasever(releasever.equals("/") ? hostReleasever(loadOptions, terminal) : releasever);
        if (arch != null) config.arch(arch);
        variables.forEach(config::variable);
    }

    private static String hostReleasever(RepositoryLoadOptions loadOptions, Terminal terminal) throws IOException {
        return systemAt(Path.of("/"), loadOptions, terminal)
                .releasever()
                .orElseThrow(() -> new IllegalArgumentException(
                        "--releasever=/ needs a release package or an os-release on this machine"));
    }

    /** Reads the system of {@code --dnf-root}. A directory needs no rpm database, but one that is there is used. */
    static TargetSystem systemAt(Path root, RepositoryLoadOptions loadOptions, Terminal terminal) throws IOException {
        boolean image = !Files.isDirectory(root) || ImageIndex.isImage(root);
        try (InstalledSystem system =
                InstalledSystem.open(root, image ? loadOptions.dnf.platform : "", loadOptions.limits.limits())) {
            return system.asTarget();
        } catch (IOException e) {
            Failures.rethrowIfFatal(e);
            if (image) throw e;
            TargetSystem withoutPackages =
                    TargetSystem.builder().configuration(SystemReader.of(root)).build();
            if (!(e instanceof NoDatabaseException))
                terminal.warn(Failures.describe(e) + "; the installed packages and imported keys are not used");
            return withoutPackages;
        }
    }

    List<Repository> load(DnfConfig config, RepositoryLoadOptions loadOptions, Terminal terminal) throws IOException {
        List<Repository> loaded;
        try {
            loaded = configure(config, loadOptions, terminal).load();
        } finally {
            terminal.endProgress();
            config.warnings().forEach(terminal::warn);
        }
        incomplete |= !config.unavailable().isEmpty();
        if (config.isSet("install_weak_deps")) weak = config.installsWeakDependencies();
        loaded.forEach(repository -> repository.warnings().forEach(terminal::warn));
        return loaded;
    }

    /** Returns whether {@code --exclude} is disabled, since dnf counts it among the excludes of [main]. */
    boolean disablesMainExcludes() {
        return disabledExcludes.stream()
                .flatMap(ids -> Stream.of(ids.split(",", -1)))
                .anyMatch(id -> id.matches("all|main"));
    }

    /** Expands the variables in a URL of the command line, and refuses one that has no value. */
    String expand(String url) {
        Map<String, String> known = new HashMap<>(variables);
        if (releasever != null && !releasever.equals("/")) known.put("releasever", releasever);
        if (arch != null) {
            known.putIfAbsent("arch", arch);
            known.putIfAbsent("basearch", Architectures.basearch(arch));
        }
        String expanded = new Variables(known).expand(url);
        Matcher unset = VARIABLE.matcher(expanded);
        if (unset.find())
            throw new IllegalArgumentException("$" + unset.group(1) + " in a URL needs "
                    + (unset.group(1).equals("releasever") ? "--releasever" : "--arch"));
        return expanded;
    }

    /**
     * Rejects an {@code --enablerepo} that matches nothing. As in dnf, such a {@code --disablerepo} only warns. Call it
     * after every configuration has been read.
     */
    void requireKnownIds(Terminal terminal) {
        if (!configured && (!settings.isEmpty() || !disabledExcludes.isEmpty()))
            throw new IllegalArgumentException("--setopt and --disableexcludes need a .repo file or --dnf-root");
        for (Map.Entry<String, Boolean> toggle : switches) {
            if (ids.stream().anyMatch(id -> Glob.matches(toggle.getKey(), id))) continue;
            String message = "no configured repository is named " + Syntax.quote(toggle.getKey())
                    + (ids.isEmpty() ? "" : "; there are " + String.join(", ", ids));
            if (toggle.getValue() || !configured) throw new IllegalArgumentException(message);
            terminal.warn(message);
        }
    }
}
