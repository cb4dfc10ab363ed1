package org.rpm4j.cli.building;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.scheduler.obs.ObsBranch;
import org.rpm4j.scheduler.obs.ObsResults;
import org.rpm4j.scheduler.obs.ObsServer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Follow and branch projects of the Open Build Service. The login is osc's.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {"", "Example:", "  rpm4j obs monitor home:me"},
        subcommands = {ObsCommand.Monitor.class, ObsCommand.Branch.class})
public final class ObsCommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** What both commands take. */
    abstract static class OnProject extends Subcommand {
        @Option(
                names = {"-A", "--api", "--apiurl"},
                paramLabel = "URL",
                description = "The server. The default is OSC_APIURL, or osc's.")
        String server = "";

        @Parameters(index = "0", paramLabel = "PROJECT", description = "A project.")
        String project = "";
    }

    @Command(
            name = "monitor",
            description =
                    "Print each change of a project's results until it is stable. The status is 0 only if all succeeded or were left out on purpose.",
            footer = {"", "Example:", "  rpm4j obs monitor home:me --timeout 3600"})
    static final class Monitor extends OnProject {
        @Option(names = "--interval", paramLabel = "SECONDS", description = "How often to ask. The default is 10.")
        double interval = 10;

        @Option(names = "--timeout", paramLabel = "SECONDS", description = "Give up after this long.")
        long timeout = Long.MAX_VALUE;

        @Override
        public int run(Terminal terminal) throws IOException {
            ObsResults results;
            try {
                results = ObsServer.fromOsc(server)
                        .monitor(
                                project,
                                Duration.ofMillis((long) (interval * 1000)),
                                Duration.ofSeconds(timeout),
                                status -> {
                                    terminal.println(status);
                                    terminal.flush();
                                });
            } catch (InterruptedException e) {
                throw new InterruptedIOException("interrupted");
            }
            String counts = results.summary().entrySet().stream()
                    .map(count -> count.getValue() + " " + count.getKey())
                    .collect(Collectors.joining(", "));
            terminal.println((results.isStable() ? "Stable: " : "Not stable in time: ")
                    + (counts.isEmpty() ? "no packages" : counts));
            return results.isSuccessful() ? YES : NO;
        }
    }

    @Command(
            name = "branch",
            description = "Branch a package with all that depends on it. Without --yes, only show the plan.",
            footer = {"", "Example:", "  rpm4j obs branch devel:libs libgreet --also devel:apps --yes"})
    static final class Branch extends OnProject {
        @Parameters(index = "1", paramLabel = "PACKAGE", description = "One of its packages.")
        String name = "";

        @Option(names = "--also", paramLabel = "PROJECT", description = "Look for dependents in this project too.")
        List<String> others = new ArrayList<>();

        @Option(
                names = "--prefix",
                paramLabel = "PREFIX",
                description = "Branch into PREFIX:PROJECT. The default is home:USER:branches.")
        @Nullable
        String prefix;

        @Option(names = "--yes", description = "Carry the plan out.")
        boolean yes;

        @Override
        public int run(Terminal terminal) throws IOException {
            ObsServer obs = ObsServer.fromOsc(server);
            ObsBranch plan = prefix == null
                    ? obs.planBranch(project, name, others)
                    : obs.planBranch(project, name, others, prefix);
            plan.steps().forEach(terminal::println);
            if (!yes) {
                terminal.println("Nothing was changed; add --yes to do this.");
                return YES;
            }
            try {
                plan.apply(terminal::println);
                return YES;
            } catch (IOException e) {
                terminal.flush();
                terminal.warn(Failures.describe(e) + "; run this again to do the rest");
                return NO;
            }
        }
    }
}
