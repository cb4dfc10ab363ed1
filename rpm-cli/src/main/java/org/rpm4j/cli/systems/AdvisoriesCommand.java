package org.rpm4j.cli.systems;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TextOrJsonOptions;
import org.rpm4j.cli.repositories.RepositoryLoadOptions;
import org.rpm4j.cli.repositories.RepositorySelectionOptions;
import org.rpm4j.cli.repositories.TransactionTable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.Advisories;
import org.rpm4j.repo.Advisory;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.TargetSystem;
import org.rpm4j.repo.Transaction;
import org.rpm4j.repo.internal.json.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "List the advisories that apply to an installed system or to package files. The exit"
                + " status is 1 if any applies.",
        footer = {"", "Example:", "  rpm4j advisories --installed image.tar --repo updates.repo --releasever 9"})
public final class AdvisoriesCommand extends Subcommand {
    @Mixin
    PackageSetOptions subject = new PackageSetOptions();

    @Mixin
    RepositorySelectionOptions repositories = new RepositorySelectionOptions();

    @Option(
            names = "--arch",
            paramLabel = "ARCH",
            description = "The architecture to substitute in .repo files. The default is the most common one"
                    + " among the packages being checked.")
    @Nullable
    String arch;

    @Option(
            names = "--plan",
            description = "After the list, show the upgrade that fixes the listed packages. It needs --installed.")
    boolean plan;

    @Mixin
    AdvisoryFilterOptions filters = new AdvisoryFilterOptions();

    @Mixin
    TextOrJsonOptions output = new TextOrJsonOptions();

    @Mixin
    RepositoryLoadOptions loadOptions = new RepositoryLoadOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        if (plan && !subject.installed.isGiven()) throw new IllegalArgumentException("--plan needs --installed");
        return subject.read(
                terminal,
                Advisories.TAGS,
                loadOptions.limits.limits(),
                system -> {
                    loadOptions.dnf.target = targetOf(system);
                    loadOptions.dnf.platform = subject.installed.platform();
                    return check(system.packages(Advisories.TAGS), terminal);
                },
                (files, all) -> check(files, terminal));
    }

    private TargetSystem targetOf(InstalledSystem system) throws IOException {
        try {
            return system.asTarget();
        } catch (RpmFormatException e) {
            // A manifest has no dependencies, which only a plan needs.
            if (plan || !e.reason().startsWith("a manifest")) throw e;
            String version = system.osRelease().getOrDefault("VERSION_ID", "");
            return (version.isBlank()
                            ? TargetSystem.builder()
                            : TargetSystem.builder().releasever(version))
                    .build();
        }
    }

    private int check(List<? extends RpmMetadata> packages, Terminal terminal) throws IOException {
        // Fixes match by architecture, so the host's repositories would report nothing for a foreign image.
        Optional<String> own = Advisories.archOf(packages);
        loadOptions.dnf.arch = arch != null ? arch : own.orElse(null);
        List<Repository> loaded = repositories.load(loadOptions, terminal);
        if (loaded.isEmpty()) throw new IllegalArgumentException("name a repository with --repo");
        Advisories advisories = loadOptions.dnf.target == null
                ? Advisories.of(loaded)
                : Advisories.of(loaded).withTarget(loadOptions.dnf.target);
        advisories.warningsFor(packages).forEach(terminal::warn);
        filters.unmatched(advisories.all()).forEach(terminal::warn);
        Predicate<Advisory> listed = filters.filter();
        advisories
                .repositoriesWithout()
                .forEach(name -> terminal.warn(name + " has no advisories, so nothing is known of its packages"));
        if (packages.isEmpty()) terminal.warn("there is no package to check");
        if (own.isPresent() && !hasFixFor(own.get(), advisories))
            terminal.warn("no advisory lists a package for " + own.get()
                    + "; the repositories may be for another architecture");
        List<Advisories.Match> matches = advisories.applyingTo(packages).stream()
                .filter(match -> listed.test(match.advisory()))
                .toList();
        int status = print(matches, terminal);
        if (plan && !matches.isEmpty()) printPlan(matches, loaded, terminal);
        // A skipped repository may contain an advisory that applies, so do not report success.
        return loadOptions.dnf.incomplete ? EXIT_FAILED : status;
    }

    private void printPlan(List<Advisories.Match> matches, List<Repository> loaded, Terminal terminal) {
        Resolver resolver = Resolver.builder(loaded)
                .target(requireNonNull(loadOptions.dnf.target))
                .weakDependencies(loadOptions.dnf.weak)
                .limits(loadOptions.limits.limits())
                .build();
        Transaction fix = resolver.upgrade(matches.stream()
                .map(match -> match.installed().name())
                .distinct()
                .toArray(String[]::new));
        if (output.isJson()) terminal.printJson(fix.toJson());
        else TransactionTable.print(fix, terminal);
        Stream.of(resolver.warnings(), fix.warnings(), fix.problems())
                .flatMap(List::stream)
                .forEach(message -> terminal.warn(message.toString()));
        for (Advisories.Match match : matches) {
            if (fix.added().stream()
                    .noneMatch(pkg -> pkg.name().equals(match.fixed().name())
                            && !match.fixed().evr().isNewerThan(pkg.evr())))
                terminal.warn("the plan does not fix " + match.advisory().id() + " for " + match.installed());
        }
    }

    private static boolean hasFixFor(String arch, Advisories advisories) {
        return advisories.all().stream()
                .flatMap(advisory -> advisory.packages().stream())
                .anyMatch(fix -> fix.arch().equals(arch));
    }

    private int print(List<Advisories.Match> matches, Terminal terminal) throws IOException {
        Set<String> printed = new HashSet<>();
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
                                advisory.references(),
                                "cves",
                                advisory.cves(),
                                "reboot",
                                advisory.suggestsReboot()),
                        terminal.out());
            } else if (printed.add(match.toString())) {
                terminal.println(match);
            }
        }
        return matches.stream().map(Advisories.Match::advisory).anyMatch(filters::fails) ? EXIT_FAILED : EXIT_OK;
    }
}
