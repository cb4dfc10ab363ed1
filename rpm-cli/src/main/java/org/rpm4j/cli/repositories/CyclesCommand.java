package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import org.rpm4j.cli.common.GraphFormatOptions;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.graph.Component;
import org.rpm4j.graph.Cycle;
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
    int execute(Resolver resolver, Terminal terminal) throws IOException {
        Resolution loops = loops(resolver, names.all());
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

    private Resolution loops(Resolver resolver, List<String> requested) {
        if (!build)
            return requested.isEmpty()
                    ? resolver.installLoops()
                    : resolver.dependencies(
                                    requested.stream().map(resolver::binary).toList())
                            .onlyLoops();
        if (requested.isEmpty()) return resolver.buildOrder().dependencies().onlyLoops();
        List<RpmPackage> needed = resolver.selfBuild(
                        requested.stream().map(resolver::source).toList(), SelfBuildOption.FULL)
                .packages();
        return resolver.buildOrder(needed.stream().filter(RpmPackage::isSource).toList())
                .dependencies()
                .onlyLoops();
    }
}
