package org.rpm4j.cli.building;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Signals;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TextOrJsonOptions;
import org.rpm4j.cli.repositories.Loading;
import org.rpm4j.cli.repositories.NameArguments;
import org.rpm4j.cli.repositories.RepositoryChoice;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.scheduler.BuildAgent;
import org.rpm4j.scheduler.BuildGraph;
import org.rpm4j.scheduler.BuildReport;
import org.rpm4j.scheduler.NodeType;
import org.rpm4j.scheduler.Scheduler;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Build source packages in order and in parallel, by running a command for each. With no"
                    + " names, all are built.",
            "In the command, {kind}, {srpm}, {out} and {deps} stand for build or test, the source"
                    + " package, a fresh folder for its RPMs, and a file that lists the RPMs it needs. {repo} is the repository of all that is built."
        },
        customSynopsis = "rpm4j build (--specs FILE | --repo SOURCE | --graph FILE) [NAME...] --out DIR"
                + " [OPTION...] -- COMMAND ARG...",
        sortOptions = false,
        footer = {
            "",
            "Example:",
            "  rpm4j build --repo SRPMS --out out --jobs 4 --assume-available -- \\",
            "    rpmbuild --rebuild --define '_rpmdir {out}' {srpm}"
        })
public final class BuildCommand extends Subcommand {
    @Option(names = "--specs", paramLabel = "FILE", description = "The specs.json of the Azure Linux toolkit.")
    @Nullable
    Path specs;

    @Mixin
    RepositoryChoice repositories = new RepositoryChoice();

    @Option(
            names = "--graph",
            paramLabel = "FILE",
            description = "A build graph that the library saved, or the toolkit's graph.dot.")
    @Nullable
    Path saved;

    @Option(names = "--dry-run", description = "Report what would happen. Nothing is built or written.")
    boolean dryRun;

    @Mixin
    NameArguments names = new NameArguments();

    @Mixin
    BuildOptions options = new BuildOptions();

    @Mixin
    TextOrJsonOptions format = new TextOrJsonOptions();

    @Mixin
    Loading loading = new Loading();

    /** The words after {@code --}, which are kept from the argument parser. */
    public List<String> agent = List.of();

    @Override
    public int run(Terminal terminal) throws IOException {
        if ((agent.isEmpty() || agent.get(0).isEmpty()) && !dryRun)
            throw new IllegalArgumentException("give the command that builds a package after --, or use --dry-run");
        loading.dnf.arch = options.arch;
        List<Repository> loaded = repositories.load(loading, terminal);
        BuildGraph graph = graph(loaded);
        Scheduler.Builder builder = options.builder(loading, terminal).goal(names.all());
        BuildReport report = dryRun
                ? builder.build().dryRun(graph)
                : Signals.interrupting(() ->
                        builder.listener(new BuildProgress(terminal)).build().run(graph, BuildAgent.command(agent)));
        terminal.endProgress();
        report.warnings().forEach(terminal::warn);
        if (format.isJson()) {
            Json.line(BuildSummary.json(report), terminal.out());
        } else {
            new BuildSummary(report, dryRun, terminal).print();
        }
        return report.isSuccessful() && loaded.stream().allMatch(Repository::isComplete) ? YES : NO;
    }

    private BuildGraph graph(List<Repository> loaded) throws IOException {
        if ((specs == null ? 0 : 1) + (saved == null ? 0 : 1) + (loaded.isEmpty() ? 0 : 1) != 1)
            throw new IllegalArgumentException("give one of --specs, --repo and --graph");
        BuildGraph graph = specs != null
                ? BuildGraph.readSpecs(specs)
                : saved != null ? BuildGraph.readDot(saved) : BuildGraph.ofSources(loaded);
        if (graph.nodes(NodeType.BUILD).isEmpty())
            throw new IllegalArgumentException("there is no source package to build");
        return graph;
    }
}
