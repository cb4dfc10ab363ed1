package org.rpm4j.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.rpm4j.internal.Failures;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the command that the arguments name, and turns every failure into one line and a status. */
public final class Main {
    private static final int CLOSED_PIPE = 141;
    static final List<String> COMMANDS = List.of(
            "query",
            "verify",
            "extract",
            "cpio",
            "vercmp",
            "order",
            "list",
            "show",
            "provides",
            "installdep",
            "builddep",
            "selfbuild",
            "bedepend",
            "why",
            "cycles",
            "check",
            "buildorder",
            "build",
            "catalog",
            "serve",
            "completion");

    private Main() {}

    @Command(
            name = "rpm4j",
            description = "Read, verify and relate RPM packages.",
            synopsisSubcommandLabel = "COMMAND",
            footer = {
                "",
                "Status: 0 yes; 1 no, or some file was unreadable; 2 wrong call or unusable input.",
                "",
                "Example:",
                "  rpm4j query -i hello-1.0-1.noarch.rpm"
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

    /** The launcher tells in two properties which outputs are terminals, which Java 17 cannot find out. */
    public static void main(String[] args) {
        int status = run(
                new Terminal(
                        new FileOutputStream(FileDescriptor.out),
                        Boolean.getBoolean("rpm4j.tty.out"),
                        new FileOutputStream(FileDescriptor.err),
                        Boolean.getBoolean("rpm4j.tty.err")),
                args);
        Signals.FINISHED.countDown();
        System.exit(status);
    }

    static int run(Terminal terminal, String... args) {
        try {
            int status = runReporting(terminal, args);
            terminal.endProgress();
            terminal.flush();
            return status;
        } catch (Terminal.OutputFailed e) {
            if (String.valueOf(e.getMessage()).contains("pipe")) return CLOSED_PIPE;
            terminal.warn("cannot write the output: " + e.getMessage());
            return Subcommand.UNUSABLE;
        }
    }

    private static int runReporting(Terminal terminal, String[] args) {
        try {
            return dispatch(terminal, args);
        } catch (CommandLine.ParameterException e) {
            terminal.warn(e.getMessage() + "; see '"
                    + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'");
        } catch (IOException e) {
            terminal.warn(Failures.describe(e));
        } catch (UncheckedIOException e) {
            terminal.warn(Failures.describe(Failures.unwrap(e)));
        } catch (IllegalArgumentException e) {
            terminal.warn(String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            terminal.warn("out of memory; give Java more, as in RPM4J_OPTS=-Xmx4g");
        }
        return Subcommand.UNUSABLE;
    }

    private static int dispatch(Terminal terminal, String[] args) throws IOException {
        // Reading the annotations of every command would take longer than most commands do.
        CommandLine root = parser(args.length > 0 && COMMANDS.contains(args[0]) ? List.of(args[0]) : COMMANDS);
        List<String> words = List.of(args);
        int dashes = words.indexOf("build") == 0 && words.contains("--") ? words.indexOf("--") : args.length;
        List<CommandLine> called = root.parseArgs(Arrays.copyOf(args, dashes)).asCommandLineList();
        CommandLine last = called.get(called.size() - 1);
        if (dashes < args.length && last.getCommand() instanceof BuildCommand build)
            build.agent = words.subList(dashes + 1, args.length);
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
        return Subcommand.YES;
    }

    static CommandLine parser(List<String> names) {
        CommandLine root = new CommandLine(new Root());
        for (String name : names) root.addSubcommand(name, create(name));
        return root.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOverwrittenOptionsAllowed(true)
                .setInterpolateVariables(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(28);
    }

    private static Object create(String name) {
        return switch (name) {
            case "query" -> new QueryCommand();
            case "verify" -> new VerifyCommand();
            case "extract" -> new ExtractCommand();
            case "cpio" -> new CpioCommand();
            case "vercmp" -> new VercmpCommand();
            case "order" -> new OrderCommand();
            case "list" -> new ListCommand();
            case "show" -> new ShowCommand();
            case "provides" -> new ProvidesCommand();
            case "installdep" -> new InstalldepCommand();
            case "builddep" -> new BuilddepCommand();
            case "selfbuild" -> new SelfbuildCommand();
            case "bedepend" -> new BedependCommand();
            case "why" -> new WhyCommand();
            case "cycles" -> new CyclesCommand();
            case "check" -> new CheckCommand();
            case "buildorder" -> new BuildorderCommand();
            case "build" -> new BuildCommand();
            case "catalog" -> new CatalogCommand();
            case "serve" -> new ServeCommand();
            case "completion" -> new CompletionCommand();
            default -> throw new IllegalArgumentException(name);
        };
    }
}
