package org.rpm4j.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.rpm4j.graph.Cycle;
import org.rpm4j.repo.InstallOrder;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description =
                "Put exactly these packages in install order. Unmet requirements are listed, and leave the status 0.",
        footer = {"", "Example:", "  rpm4j order packages/"})
final class OrderCommand extends Subcommand {
    enum Format {
        TEXT,
        JSON
    }

    @Option(names = "--format", description = "text or json.")
    Format format = Format.TEXT;

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Mixin
    PackageArguments packages = new PackageArguments();

    @Override
    int run(Terminal terminal) throws IOException {
        List<RpmPackage> given = new ArrayList<>();
        int status = packages.forEach(terminal, RpmPackage.TAGS, limits.limits(), rpm -> given.add(RpmPackage.of(rpm)));
        Resolution order = InstallOrder.of(given);
        if (format == Format.JSON) {
            Json.line(
                    Json.object(
                            "roots",
                            order.roots(),
                            "packages",
                            Json.array(
                                    order.packages(),
                                    member -> Json.object(
                                            "nevra",
                                            member,
                                            "name",
                                            member.name(),
                                            "source",
                                            member.sourceRpm(),
                                            "repo",
                                            Optional.empty())),
                            "edges",
                            Json.array(
                                    order.links(),
                                    link -> Json.object(
                                            "from",
                                            link.from(),
                                            "to",
                                            link.to(),
                                            "kind",
                                            link.kind(),
                                            "requirement",
                                            link.requirement())),
                            "cycles",
                            Json.array(order.graph().cycles(), Cycle::nodes),
                            "problems",
                            Json.array(
                                    order.problems(),
                                    problem -> Json.object(
                                            "package",
                                            problem.subject(),
                                            "requirement",
                                            problem.requirement(),
                                            "message",
                                            problem.message()))),
                    terminal.out());
        } else {
            order.packages().forEach(terminal::println);
            terminal.flush();
            order.problems().forEach(problem -> terminal.warn(problem.message()));
        }
        return status;
    }
}
