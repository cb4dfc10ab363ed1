package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.DnfConfig;
import org.rpm4j.repo.Repository;
import picocli.CommandLine.Option;

/** The options that control how .repo files and dnf's configuration are read. */
public final class DnfOptions {
    @Option(names = "--releasever", paramLabel = "V", description = "The value of $releasever in .repo files.")
    @Nullable
    String releasever;

    @Option(
            names = "--var",
            paramLabel = "NAME=VALUE",
            description =
                    "Set a variable for .repo files, such as contentdir=centos for $contentdir. May be" + " repeated.")
    Map<String, String> variables = new LinkedHashMap<>();

    /** The value of {@code --arch}, set by the commands that have that option. */
    @Nullable
    public String arch;

    /** Whether the configuration under {@code --dnf-root} enables weak dependencies. */
    boolean weak;

    /** Whether some enabled repository could not be loaded, and was skipped. */
    public boolean incomplete;

    private final List<Map.Entry<String, Boolean>> switches = new ArrayList<>();
    private final Set<String> ids = new TreeSet<>();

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
        config.loader(loadOptions.loader(terminal));
        if (loadOptions.trust.hasPolicy()) config.policy(loadOptions.trust.policy(loadOptions.limits.limits()));
        if (releasever != null) config.releasever(releasever);
        if (arch != null) config.arch(arch);
        variables.forEach(config::variable);
        List<String> own = config.ids();
        ids.addAll(own);
        for (Map.Entry<String, Boolean> toggle : switches) {
            if (!toggle.getValue()) config.disable(toggle.getKey());
            if (toggle.getValue() && own.stream().anyMatch(id -> Glob.matches(toggle.getKey(), id)))
                config.enable(toggle.getKey());
        }
        return config;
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
        loaded.forEach(repository -> repository.warnings().forEach(terminal::warn));
        return loaded;
    }

    /**
     * Rejects an {@code --enablerepo} or {@code --disablerepo} pattern that matches nothing. Call it after every
     * configuration has been read.
     */
    void requireKnownIds() {
        for (Map.Entry<String, Boolean> toggle : switches) {
            if (ids.stream().noneMatch(id -> Glob.matches(toggle.getKey(), id)))
                throw new IllegalArgumentException("no configured repository is named " + Syntax.quote(toggle.getKey())
                        + (ids.isEmpty() ? "" : "; there are " + String.join(", ", ids)));
        }
    }
}
