package org.rpm4j.cli.building;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Signals;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TextOrJsonOptions;
import org.rpm4j.cli.repositories.NameArguments;
import org.rpm4j.cli.repositories.RepositoryLoadOptions;
import org.rpm4j.cli.repositories.RepositorySelectionOptions;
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
            "Build source packages in dependency order and in parallel, by running COMMAND for"
                    + " each. If no NAME is given, all are built.",
            "In COMMAND, {kind} is replaced by 'build' or 'test', {srpm} by the source package,"
                    + " {out} by an empty directory for the RPMs that it builds, {deps} by a file that lists"
                    + " the RPMs that it needs, and {repo} by the repository of all packages built so far."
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
    @Option(
            names = "--specs",
            paramLabel = "FILE",
            description = "Read the source packages from this specs.json of the Azure Linux toolkit.")
    @Nullable
    Path specs;

    @Mixin
    RepositorySelectionOptions repositories = new RepositorySelectionOptions();

    @Option(
            names = "--graph",
            paramLabel = "FILE",
            description = "Read the build graph from this DOT file, saved by rpm4j or by the Azure Linux"
                    + " toolkit (graph.dot).")
    @Nullable
    Path saved;

    @Option(names = "--dry-run", description = "Report what would be built, without building or writing anything.")
    boolean dryRun;

    @Mixin
    NameArguments names = new NameArguments();

    @Mixin
    BuildOptions options = new BuildOptions();

    @Mixin
    TextOrJsonOptions format = new TextOrJsonOptions();

    @Mixin
    RepositoryLoadOptions loadOptions = new RepositoryLoadOptions();

    /** The build command: the arguments after {@code --}, which picocli does not parse. */
    public List<String> agent = List.of();

    @Override
    public int run(Terminal terminal) throws IOException {
        if ((agent.isEmpty() || agent.get(0).isEmpty()) && !dryRun)
            throw new IllegalArgumentException("give the command that builds a package after --, or use --dry-run");
        loadOptions.dnf.arch = options.arch;
        List<Repository> loaded = repositories.load(loadOptions, terminal);
        BuildGraph graph = graph(loaded);
        Scheduler.Builder builder = options.builder(loadOptions, terminal).goal(names.all());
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
        return report.isSuccessful() && loaded.stream().allMatch(Repository::isComplete) ? EXIT_OK : EXIT_FAILED;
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
