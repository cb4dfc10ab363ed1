package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.rpm4j.cli.common.GraphFormatOptions;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Show the shortest chain by which installing or building one package brings in another.",
        footer = {"", "Example:", "  rpm4j why --repo baseos/ dnf sqlite-libs"})
public final class WhyCommand extends RepositoryCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The package that is asked for.")
    String name = "";

    @Parameters(
            index = "1",
            paramLabel = "DEPENDENCY",
            description = "The package, capability or path that it may bring in.")
    String dependency = "";

    @Option(names = "--build", description = "Start from the build of NAME's source.")
    boolean build;

    @Mixin
    GraphFormatOptions format = new GraphFormatOptions();

    @Override
    int answer(Resolver resolver, Terminal terminal) throws IOException {
        Resolution all = build ? resolver.dependencies(List.of(resolver.source(name))) : resolver.install(name);
        List<RpmPackage> meant = resolver.find(dependency).stream()
                .filter(member -> !member.isSource())
                .toList();
        if (meant.isEmpty()) meant = resolver.providers(Dependency.parse(dependency));
        if (meant.isEmpty()) meant = List.of(resolver.binary(dependency));
        Optional<RpmPackage> nearest = meant.stream()
                .filter(all.graph()::contains)
                .min(Comparator.comparingInt(
                        member -> all.why(member).orElseThrow().size()));
        if (nearest.isEmpty()) {
            all.problems().forEach(problem -> terminal.warn(problem.message()));
            if (!all.roots().isEmpty()) terminal.warn(all.roots().get(0) + " does not bring in " + dependency);
            return NO;
        }
        Resolution chain = all.chainTo(nearest.get());
        format.print(chain, terminal, () -> {
            terminal.println(chain.roots().get(0));
            chain.links().forEach(link -> terminal.println("  needs " + link.requirement() + ": " + link.to()));
        });
        return YES;
    }
}
