package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.cli.common.GraphFormatOptions;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.graph.Cut;
import org.rpm4j.graph.Cycle;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.internal.frontend.OutputFormat;
import org.rpm4j.repo.BuildOrder;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Sort the named source packages, or all, into waves that can be built in parallel."
                + " Dependency cycles are broken by using the prebuilt binaries of a few sources.",
        footer = {"", "Example:", "  rpm4j buildorder --repo baseos/ --repo sources/ --affected openssl"})
public final class BuildorderCommand extends RepositoryCommand {
    @Mixin
    NameArguments names = new NameArguments();

    @Option(
            names = "--affected",
            description = "Also include every source package that a change to the named packages affects.")
    boolean affected;

    @Mixin
    GraphFormatOptions format = new GraphFormatOptions();

    @Override
    List<String> requests() throws IOException {
        return names.all();
    }

    @Override
    int execute(Resolver resolver, Terminal terminal) throws IOException {
        List<RpmPackage> requested = names.all().stream()
                .flatMap(name -> affected
                        ? DependencyQuery.changedSources(resolver, name).stream()
                        : Stream.of(DependencyQuery.source(resolver, name)))
                .toList();
        if (affected && requested.isEmpty())
            throw new IllegalArgumentException("--affected needs the names of the packages that changed");
        if (resolver.packages().stream().noneMatch(RpmPackage::isSource))
            throw new IllegalArgumentException("no repository has source packages; add one with --repo");
        BuildOrder order = requested.isEmpty()
                ? resolver.buildOrder()
                : affected ? resolver.rebuildOrder(requested) : resolver.buildOrder(requested);
        if (format.format() == OutputFormat.JSON) {
            order.warnings().forEach(terminal::warn);
            terminal.printJson(order.toJson());
        } else {
            format.print(
                    format.format().isPlan() ? order.plan() : order.dependencies(),
                    terminal,
                    () -> print(order, terminal));
            if (!format.format().isPlan())
                order.problems().stream()
                        .filter(problem -> !order.dependencies().problems().contains(problem))
                        .forEach(problem -> terminal.warn(problem.message()));
        }
        return order.problems().isEmpty() ? EXIT_OK : EXIT_FAILED;
    }

    private static void print(BuildOrder order, Terminal terminal) {
        for (int i = 0; i < order.waves().size(); i++) {
            terminal.println("Wave " + (i + 1) + ":");
            order.waves().get(i).forEach(source -> terminal.println("  " + source));
        }
        if (!order.prebuilt().isEmpty()) terminal.println("Taken prebuilt, to break these cycles:");
        for (Cut<RpmPackage> cut : order.prebuilt())
            terminal.println("  " + cut.node() + ": "
                    + new Cycle<>(
                            cut.cycle().nodes().stream().map(RpmPackage::name).toList()));
    }
}
