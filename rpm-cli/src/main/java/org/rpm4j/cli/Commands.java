package org.rpm4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.rpm4j.cli.building.BuildCommand;
import org.rpm4j.cli.building.ObsCommand;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.packages.CpioCommand;
import org.rpm4j.cli.packages.ExtractCommand;
import org.rpm4j.cli.packages.OrderCommand;
import org.rpm4j.cli.packages.PackCommand;
import org.rpm4j.cli.packages.QueryCommand;
import org.rpm4j.cli.packages.QueryFlag;
import org.rpm4j.cli.packages.SignCommand;
import org.rpm4j.cli.packages.SystemVerification;
import org.rpm4j.cli.packages.VercmpCommand;
import org.rpm4j.cli.packages.VerifyCommand;
import org.rpm4j.cli.packages.WhatQuery;
import org.rpm4j.cli.repositories.BedependCommand;
import org.rpm4j.cli.repositories.BuilddepCommand;
import org.rpm4j.cli.repositories.BuildorderCommand;
import org.rpm4j.cli.repositories.CatalogCommand;
import org.rpm4j.cli.repositories.CheckCommand;
import org.rpm4j.cli.repositories.CreaterepoCommand;
import org.rpm4j.cli.repositories.CyclesCommand;
import org.rpm4j.cli.repositories.DownloadCommand;
import org.rpm4j.cli.repositories.ImageCommand;
import org.rpm4j.cli.repositories.InstalldepCommand;
import org.rpm4j.cli.repositories.ListCommand;
import org.rpm4j.cli.repositories.PlanCommand;
import org.rpm4j.cli.repositories.ProvidesCommand;
import org.rpm4j.cli.repositories.SelfbuildCommand;
import org.rpm4j.cli.repositories.ShowCommand;
import org.rpm4j.cli.repositories.WhyCommand;
import org.rpm4j.cli.service.ServeCommand;
import org.rpm4j.cli.systems.AdvisoriesCommand;
import org.rpm4j.cli.systems.SbomCommand;
import org.rpm4j.internal.io.Failures;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** Parses the command line with picocli, and runs the subcommand that it names. */
final class Commands {
    static final List<String> NAMES = List.of(
            "query",
            "verify",
            "extract",
            "cpio",
            "vercmp",
            "pack",
            "sign",
            "createrepo",
            "sbom",
            "advisories",
            "order",
            "list",
            "show",
            "provides",
            "installdep",
            "plan",
            "download",
            "image",
            "builddep",
            "selfbuild",
            "bedepend",
            "why",
            "cycles",
            "check",
            "buildorder",
            "build",
            "obs",
            "catalog",
            "serve",
            "completion");

    private Commands() {}

    @Command(
            name = "rpm4j",
            description = "Read, verify and write RPM packages, and resolve their dependencies.",
            synopsisSubcommandLabel = "COMMAND",
            footer = {
                "",
                "Exit status: 0 success; 1 negative result or unreadable file; 2 usage error or" + " unusable input.",
                "",
                "Example:",
                "  rpm4j query -i hello-1.0-1.noarch.rpm",
                "  rpm4j -qpi hello-1.0-1.noarch.rpm"
            })
    static final class Root {
        @Option(
                names = {"-h", "--help"},
                usageHelp = true,
                description = "Show this help.")
        boolean help;

        @Option(
                names = {"-V", "--version"},
                versionHelp = true,
                description = "Show the version.")
        boolean version;
    }

    static int run(Terminal terminal, String[] args) throws IOException {
        try {
            return dispatch(terminal, args);
        } catch (CommandLine.ParameterException e) {
            throw new IllegalArgumentException(
                    e.getMessage() + "; see '"
                            + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'",
                    e);
        }
    }

    private static int dispatch(Terminal terminal, String[] args) throws IOException {
        // Register only the named subcommand: reading the annotations of all takes longer than most commands run.
        CommandLine root = parser(args.length > 0 && NAMES.contains(args[0]) ? List.of(args[0]) : NAMES);
        List<String> words = List.of(args);
        int dashes = words.indexOf("build") == 0 && words.contains("--") ? words.indexOf("--") : args.length;
        List<CommandLine> called = root.parseArgs(Arrays.copyOf(args, dashes)).asCommandLineList();
        CommandLine last = called.get(called.size() - 1);
        if (dashes < args.length && last.getCommand() instanceof BuildCommand build)
            build.agent = words.subList(dashes + 1, args.length);
        // picocli overlooks unknown words beside --help and --version, and rpm's -i -h must not end with status 0.
        if (called.size() == 1 && !root.getUnmatchedArguments().isEmpty())
            throw new CommandLine.UnmatchedArgumentException(root, root.getUnmatchedArguments());
        if (called.stream().anyMatch(CommandLine::isUsageHelpRequested)) {
            terminal.print(last.getUsageMessage(CommandLine.Help.Ansi.OFF));
        } else if (root.isVersionHelpRequested()) {
            terminal.println("rpm4j " + Main.class.getPackage().getImplementationVersion());
        } else if (last.getCommand() instanceof Subcommand command) {
            return command.run(terminal);
        } else {
            throw new CommandLine.ParameterException(
                    last,
                    "name a command: " + String.join(", ", last.getSubcommands().keySet()));
        }
        return Subcommand.EXIT_OK;
    }

    static CommandLine parser(List<String> names) {
        CommandLine root = new CommandLine(new Root());
        for (String name : names) root.addSubcommand(name, create(name));
        return root.registerConverter(Path.class, converter(Arguments::path))
                .registerConverter(Instant.class, converter(Arguments::time))
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOverwrittenOptionsAllowed(true)
                .setInterpolateVariables(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(28);
    }

    /**
     * Wraps a parser so that it throws TypeConversionException. For any other exception, picocli prints the class name.
     */
    private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parse) {
        return text -> {
            try {
                return parse.apply(text);
            } catch (IllegalArgumentException e) {
                throw new CommandLine.TypeConversionException(Failures.reason(e));
            }
        };
    }

    private static Object create(String name) {
        return switch (name) {
            case "query" -> WhatQuery.addTo(QueryFlag.addTo(CommandSpec.forAnnotatedObject(new QueryCommand())));
            case "verify" -> SystemVerification.addSwitches(CommandSpec.forAnnotatedObject(new VerifyCommand()));
            case "extract" -> new ExtractCommand();
            case "cpio" -> new CpioCommand();
            case "vercmp" -> new VercmpCommand();
            case "pack" -> new PackCommand();
            case "sign" -> new SignCommand();
            case "createrepo" -> new CreaterepoCommand();
            case "sbom" -> new SbomCommand();
            case "advisories" -> new AdvisoriesCommand();
            case "order" -> new OrderCommand();
            case "list" -> new ListCommand();
            case "show" -> new ShowCommand();
            case "provides" -> new ProvidesCommand();
            case "installdep" -> new InstalldepCommand();
            case "plan" -> new PlanCommand();
            case "image" -> new ImageCommand();
            case "download" -> new DownloadCommand();
            case "builddep" -> new BuilddepCommand();
            case "selfbuild" -> new SelfbuildCommand();
            case "bedepend" -> new BedependCommand();
            case "why" -> new WhyCommand();
            case "cycles" -> new CyclesCommand();
            case "check" -> new CheckCommand();
            case "buildorder" -> new BuildorderCommand();
            case "build" -> new BuildCommand();
            case "obs" -> new ObsCommand();
            case "catalog" -> new CatalogCommand();
            case "serve" -> new ServeCommand();
            case "completion" -> new CompletionCommand();
            default -> throw new IllegalArgumentException(name);
        };
    }
}
