package org.rpm4j.cli.building;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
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
        description = "Monitor and branch projects on the Open Build Service. Credentials are read from"
                + " osc's configuration.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {"", "Example:", "  rpm4j obs monitor home:me"},
        subcommands = {ObsCommand.Monitor.class, ObsCommand.Branch.class})
public final class ObsCommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** The server and project arguments that the {@code obs} subcommands share. */
    abstract static class ProjectSubcommand extends Subcommand {
        @Option(
                names = {"-A", "--api", "--apiurl"},
                paramLabel = "URL",
                description = "The API URL of the server. The default is OSC_APIURL, or else the one in osc's"
                        + " configuration.")
        String server = "";

        @Parameters(index = "0", paramLabel = "PROJECT", description = "The name of an OBS project.")
        String project = "";
    }

    @Command(
            name = "monitor",
            description = "Print each change in a project's build results until they are stable. The exit"
                    + " status is 0 only if every build succeeded or was deliberately left out.",
            footer = {"", "Example:", "  rpm4j obs monitor home:me --timeout 3600"})
    static final class Monitor extends ProjectSubcommand {
        @Option(
                names = "--interval",
                paramLabel = "SECONDS",
                description = "The time between polls of the server. The default is 10.")
        double interval = 10;

        @Option(
                names = "--timeout",
                paramLabel = "SECONDS",
                description =
                        "Stop monitoring after this time. Until then, outages of the server are waited out. The default is no timeout.")
        long timeout = Long.MAX_VALUE;

        @Override
        public int run(Terminal terminal) throws IOException {
            MonitorLog log = new MonitorLog(terminal);
            ObsResults results;
            try {
                results = ObsServer.fromOsc(server)
                        .monitor(
                                project,
                                Duration.ofMillis((long) (interval * 1000)),
                                Duration.ofSeconds(timeout),
                                log::changed,
                                log::outage);
            } catch (InterruptedException e) {
                throw new InterruptedIOException("interrupted");
            }
            log.printSummary(results);
            return results.isSuccessful() ? EXIT_OK : EXIT_FAILED;
        }
    }

    @Command(
            name = "branch",
            description = "Branch a package and every package that depends on it. Without --yes, only print the plan.",
            footer = {"", "Example:", "  rpm4j obs branch devel:libs libgreet --also devel:apps --yes"})
    static final class Branch extends ProjectSubcommand {
        @Parameters(index = "1", paramLabel = "PACKAGE", description = "The package of PROJECT to branch.")
        String name = "";

        @Option(
                names = "--also",
                paramLabel = "PROJECT",
                description = "Also search this project for dependent packages. May be repeated.")
        List<String> others = new ArrayList<>();

        @Option(
                names = "--prefix",
                paramLabel = "PREFIX",
                description = "Branch into PREFIX:PROJECT. The default is home:USER:branches.")
        @Nullable
        String prefix;

        @Option(names = "--yes", description = "Create the branches, instead of only printing the plan.")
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
                return EXIT_OK;
            }
            try {
                plan.apply(terminal::println);
                return EXIT_OK;
            } catch (IOException e) {
                terminal.flush();
                terminal.warn(Failures.describe(e) + "; run this again to do the rest");
                return EXIT_FAILED;
            }
        }
    }
}
