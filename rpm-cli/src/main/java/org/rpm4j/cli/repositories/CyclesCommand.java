package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import org.rpm4j.cli.common.GraphFormatOptions;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.graph.Component;
import org.rpm4j.graph.Cycle;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.SelfBuildOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Find groups of packages that depend on each other (loops), and print a shortest"
                + " cycle for each. Searches the dependencies of the named packages, or else the whole"
                + " repository.",
        footer = {"", "Example:", "  rpm4j cycles --repo baseos/"})
public final class CyclesCommand extends RepositoryCommand {
    @Mixin
    NameArguments names = new NameArguments();

    @Option(
            names = "--build",
            description = "Search the build dependencies of source packages, instead of install dependencies.")
    boolean build;

    @Mixin
    GraphFormatOptions format = new GraphFormatOptions();

    @Override
    List<String> requests() throws IOException {
        return names.all();
    }

    @Override
    int execute(Resolver resolver, Terminal terminal) throws IOException {
        Resolution loops = loops(resolver, names.all(), terminal);
        format.print(loops, terminal, () -> {
            Iterator<Cycle<RpmPackage>> cycles = loops.graph().cycles().iterator();
            for (Component<RpmPackage> loop : loops.graph().components()) {
                List<RpmPackage> cycle = cycles.next().nodes();
                terminal.println("Loop of " + loop.nodes().size() + ": "
                        + loop.nodes().stream().map(RpmPackage::name).sorted().collect(Collectors.joining(" ")));
                for (int i = 0; i < cycle.size(); i++)
                    terminal.println("  "
                            + loops.links(cycle.get(i), cycle.get((i + 1) % cycle.size()))
                                    .get(0));
            }
            if (loops.packages().isEmpty()) terminal.println("No loops.");
        });
        return EXIT_OK;
    }

    private Resolution loops(Resolver resolver, List<String> requested, Terminal terminal) {
        if (!build)
            return requested.isEmpty()
                    ? resolver.installLoops()
                    : resolver.dependencies(requested.stream()
                                    .map(name -> DependencyQuery.binary(resolver, name))
                                    .toList())
                            .onlyLoops();
        if (resolver.packages().stream().noneMatch(RpmPackage::isSource))
            throw new IllegalArgumentException("no repository has source packages; add one with --repo");
        Resolution sources = (requested.isEmpty()
                        ? resolver.buildOrder()
                        : resolver.buildOrder(neededSources(resolver, requested)))
                .dependencies();
        if (!sources.isComplete())
            terminal.warn(
                    "skipped " + sources.problems().size()
                            + " of the source packages, because their build dependencies cannot be resolved; 'rpm4j buildorder' says why");
        return sources.onlyLoops();
    }

    private static List<RpmPackage> neededSources(Resolver resolver, List<String> requested) {
        return resolver
                .selfBuild(
                        requested.stream()
                                .map(name -> DependencyQuery.source(resolver, name))
                                .toList(),
                        SelfBuildOption.FULL)
                .packages()
                .stream()
                .filter(RpmPackage::isSource)
                .toList();
    }
}
