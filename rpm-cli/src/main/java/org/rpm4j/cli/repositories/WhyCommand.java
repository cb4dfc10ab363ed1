package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.rpm4j.cli.common.GraphFormatOptions;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.repo.Link;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Show the shortest chain of requirements by which installing or building one package"
                + " pulls in another.",
        footer = {"", "Example:", "  rpm4j why --repo baseos/ dnf sqlite-libs"})
public final class WhyCommand extends RepositoryCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The package to install or, with --build, to build.")
    String name = "";

    @Parameters(
            index = "1",
            paramLabel = "DEPENDENCY",
            description = "The package, capability or path whose presence is to be explained.")
    String dependency = "";

    @Option(names = "--build", description = "Start from the build dependencies of NAME's source package.")
    boolean build;

    @Mixin
    GraphFormatOptions format = new GraphFormatOptions();

    @Override
    int execute(Resolver resolver, Terminal terminal) throws IOException {
        Resolution all = build ? resolver.dependencies(List.of(resolver.source(name))) : resolver.install(name);
        List<RpmPackage> candidates = resolver.find(dependency).stream()
                .filter(pkg -> !pkg.isSource())
                .toList();
        if (candidates.isEmpty()) candidates = resolver.providers(Dependency.parse(dependency));
        if (candidates.isEmpty()) candidates = List.of(resolver.binary(dependency));
        Optional<RpmPackage> nearest = candidates.stream()
                .filter(all.graph()::contains)
                .min(Comparator.comparingInt(pkg -> all.why(pkg).orElseThrow().size()));
        if (nearest.isEmpty()) {
            all.problems().forEach(problem -> terminal.warn(problem.message()));
            if (!all.roots().isEmpty()) terminal.warn(all.roots().get(0) + " does not bring in " + dependency);
            return EXIT_FAILED;
        }
        Resolution chain = all.chainTo(nearest.get());
        format.print(chain, terminal, () -> {
            terminal.println(chain.roots().get(0));
            chain.links()
                    .forEach(link ->
                            terminal.println("  " + relation(link) + " " + link.requirement() + ": " + link.to()));
        });
        return EXIT_OK;
    }

    private static String relation(Link link) {
        if (link.kind() != Link.Kind.WEAK) return "needs";
        return link.from().dependencies(DependencyKind.RECOMMENDS).contains(link.requirement())
                ? "recommends"
                : "is supplemented through";
    }
}
