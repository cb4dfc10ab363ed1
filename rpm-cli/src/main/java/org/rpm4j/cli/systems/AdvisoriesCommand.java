package org.rpm4j.cli.systems;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TextOrJsonOptions;
import org.rpm4j.cli.repositories.Loading;
import org.rpm4j.cli.repositories.RepositoryChoice;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.Advisories;
import org.rpm4j.repo.Advisory;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.internal.json.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "List the advisories that apply to a system or to package files. The status is 1 if any does.",
        footer = {"", "Example:", "  rpm4j advisories --installed image.tar --repo updates.repo --releasever 9"})
public final class AdvisoriesCommand extends Subcommand {
    @Mixin
    SystemOrFiles subject = new SystemOrFiles();

    @Mixin
    RepositoryChoice repositories = new RepositoryChoice();

    @Option(
            names = "--arch",
            paramLabel = "ARCH",
            description = "The architecture for .repo files. The default is that of most of the packages.")
    @Nullable
    String arch;

    @Mixin
    TextOrJsonOptions output = new TextOrJsonOptions();

    @Mixin
    Loading loading = new Loading();

    @Override
    public int run(Terminal terminal) throws IOException {
        return subject.read(
                terminal,
                Advisories.TAGS,
                loading.limits.limits(),
                system -> judge(system.packages(Advisories.TAGS), terminal),
                (files, all) -> judge(files, terminal));
    }

    private int judge(List<? extends RpmMetadata> judged, Terminal terminal) throws IOException {
        // Fixes match by architecture, so this machine's repositories would clear an image that is for another.
        Optional<String> own = Advisories.archOf(judged);
        loading.dnf.arch = arch != null ? arch : own.orElse(null);
        List<Repository> loaded = repositories.load(loading, terminal);
        if (loaded.isEmpty()) throw new IllegalArgumentException("name a repository with --repo");
        Advisories advisories = Advisories.of(loaded);
        advisories
                .repositoriesWithout()
                .forEach(name -> terminal.warn(name + " has no advisories, so nothing is known of its packages"));
        if (judged.isEmpty()) terminal.warn("there is no package to judge");
        if (own.isPresent() && !hasFixFor(own.get(), advisories))
            terminal.warn("no advisory lists a package for " + own.get()
                    + "; the repositories may be for another architecture");
        int status = print(advisories.applyingTo(judged), terminal);
        // A repository that did not answer may hold the very advisory that applies.
        return loading.dnf.incomplete ? NO : status;
    }

    private static boolean hasFixFor(String arch, Advisories advisories) {
        return advisories.all().stream()
                .flatMap(advisory -> advisory.packages().stream())
                .anyMatch(fix -> fix.arch().equals(arch));
    }

    private int print(List<Advisories.Match> matches, Terminal terminal) throws IOException {
        for (Advisories.Match match : matches) {
            Advisory advisory = match.advisory();
            if (output.isJson()) {
                Json.line(
                        Json.object(
                                "id",
                                advisory.id(),
                                "type",
                                advisory.type(),
                                "severity",
                                advisory.severity(),
                                "installed",
                                match.installed(),
                                "fixed",
                                match.fixed(),
                                "references",
                                advisory.references()),
                        terminal.out());
            } else {
                terminal.println(match);
            }
        }
        return matches.isEmpty() ? YES : NO;
    }
}
