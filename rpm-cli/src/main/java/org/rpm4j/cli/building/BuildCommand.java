package org.rpm4j.cli.building;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Signals;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TextOrJsonOptions;
import org.rpm4j.cli.repositories.NameArguments;
import org.rpm4j.cli.repositories.RepositoryLoadOptions;
import org.rpm4j.cli.repositories.RepositorySelectionOptions;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.scheduler.BuildAgent;
import org.rpm4j.scheduler.BuildGraph;
import org.rpm4j.scheduler.BuildReport;
import org.rpm4j.scheduler.JobState;
import org.rpm4j.scheduler.NodeType;
import org.rpm4j.scheduler.Scheduler;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Build source packages in dependency order and in parallel, by running COMMAND for"
                    + " each. If no NAME is given, all are built. A NAME may be the path of a source package.",
            "In COMMAND, {kind} is replaced by 'build' or 'test', {srpm} by the source package,"
                    + " {out} by an empty directory for the RPMs that it builds, {deps} by a file that lists"
                    + " the RPMs that it needs, and {repo} by the repository of all packages built so far."
        },
        customSynopsis = "rpm4j build [--specs FILE | --repo SOURCE | --graph FILE] [NAME...] --out DIR"
                + " [OPTION...] -- COMMAND ARG...",
        sortOptions = false,
        footer = {
            "",
            "Example:",
            "  rpm4j build --repo SRPMS --out out --jobs 4 --assume-available -- \\",
            "    rpm4j-rpmbuild-agent {kind} {srpm} {out} {deps}",
            "",
            "The agents rpm4j-rpmbuild-agent and rpm4j-mock-agent are in rpm4j's bin directory."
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

    @Option(
            names = "--dry-run",
            description = "Report what would be built, without building anything or changing the output directory.")
    boolean dryRun;

    @Option(
            names = "--write-toolkit-graph",
            paramLabel = "FILE",
            description =
                    "Write the build graph to FILE in the graph.dot format of the Azure Linux toolkit, before any build. It is also written in a dry run.")
    @Nullable
    Path toolkitGraph;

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
        List<Repository> loaded = new ArrayList<>();
        List<String> goal = new ArrayList<>();
        for (String name : names.all()) {
            if (NameArguments.isPackageFile(name)) loaded.add(loadSourceFile(name));
            goal.add(NameArguments.isPackageFile(name) ? new File(name).getName() : name);
        }
        loaded.addAll(repositories.load(loadOptions, terminal));
        BuildGraph graph = graph(loaded);
        if (toolkitGraph != null) writeToolkitGraph(graph, toolkitGraph);
        Scheduler.Builder builder = options.builder(loadOptions, terminal).goal(goal);
        BuildReport report = dryRun
                ? builder.build().dryRun(graph)
                : Signals.interrupting(() ->
                        builder.listener(new BuildProgress(terminal)).build().run(graph, BuildAgent.command(agent)));
        terminal.endProgress();
        report.warnings().forEach(terminal::warn);
        if (dryRun
                && !options.upstream.isEmpty()
                && report.builds().stream().anyMatch(job -> job.state() == JobState.BUILT))
            terminal.warn(
                    "a dry run knows only what the sources declare, so the packages that they build may still conflict with upstream's");
        if (format.isJson()) {
            Json.line(BuildSummary.json(report), terminal.out());
        } else {
            new BuildSummary(report, dryRun, terminal).print();
        }
        return report.isSuccessful() && loaded.stream().allMatch(Repository::isComplete) ? EXIT_OK : EXIT_FAILED;
    }

    private Repository loadSourceFile(String file) throws IOException {
        Repository repository = Repository.loader()
                .name("commandline")
                .limits(loadOptions.limits.limits())
                .open(Path.of(file));
        if (repository.packages().stream().noneMatch(RpmPackage::isSource))
            throw new IllegalArgumentException(file + " is not a source package");
        return repository;
    }

    private static void writeToolkitGraph(BuildGraph graph, Path file) throws IOException {
        StringBuilder dot = new StringBuilder();
        graph.writeToolkitDot(dot);
        AtomicFile.write(file, dot.toString().getBytes(UTF_8));
    }

    private BuildGraph graph(List<Repository> loaded) throws IOException {
        if ((specs == null ? 0 : 1) + (saved == null ? 0 : 1) + (loaded.isEmpty() ? 0 : 1) != 1)
            throw new IllegalArgumentException(
                    "give one of --specs, --graph, or source packages as files or with --repo");
        BuildGraph graph = specs != null
                ? BuildGraph.readSpecs(specs)
                : saved != null ? BuildGraph.readDot(saved) : BuildGraph.ofSources(loaded);
        if (graph.nodes(NodeType.BUILD).isEmpty())
            throw new IllegalArgumentException("there is no source package to build");
        return graph;
    }
}
