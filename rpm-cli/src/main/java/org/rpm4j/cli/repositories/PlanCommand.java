package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.rpm4j.cli.common.GraphFormatOptions;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.frontend.OutputFormat;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.TargetSystem;
import org.rpm4j.repo.Transaction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description =
                "Show what dnf would change on a system, and change nothing. Without --installed, the system is empty.",
        footer = {
            "",
            "Example:",
            "  rpm4j plan upgrade --installed image.tar --dnf-root image.tar",
            "  rpm4j plan remove perl --installed /"
        })
public final class PlanCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "VERB",
            description = "One of install, upgrade, downgrade, distro-sync and remove.")
    String verb = "";

    @Parameters(
            index = "1..*",
            paramLabel = "NAME",
            description =
                    "A name, pattern, capability, path or package file. For upgrade and distro-sync the default is every package.")
    List<String> given = new ArrayList<>();

    @Option(
            names = "--from-file",
            paramLabel = "FILE",
            description = "Read more package names from this file, in which # starts a comment. May be repeated.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--each", description = "Plan each NAME separately, and print one line of JSON for each.")
    boolean each;

    @Option(
            names = "--protect",
            paramLabel = "NAME",
            split = ",",
            description =
                    "Refuse a plan that removes this package, besides those that the system protects. May be repeated.")
    List<String> protectedNames = new ArrayList<>();

    @Option(
            names = {"--allow-erasing", "--allowerasing"},
            description = "Remove installed packages that stand in the way.")
    boolean allowErasing;

    @Option(names = "--noautoremove", description = "With remove, keep the dependencies that nothing else needs.")
    boolean keepUnused;

    @Option(names = "--security", description = "With upgrade, take only the packages that have a security advisory.")
    boolean security;

    @Mixin
    GraphFormatOptions format = new GraphFormatOptions();

    @Mixin
    ResolverOptions repositories = new ResolverOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        BiFunction<Resolver, String[], Transaction> planner = planner();
        NameArguments arguments = new NameArguments();
        arguments.given = given;
        arguments.files = files;
        List<String> names = arguments.all();
        if (names.isEmpty() && (each || !verb.matches("upgrade|update|distro-sync")))
            throw new IllegalArgumentException("name at least one package");
        if (each && format.format() != OutputFormat.TEXT && format.format() != OutputFormat.JSON)
            throw new IllegalArgumentException("--each prints only JSON");
        Resolver resolver = resolver(names, terminal);
        boolean complete =
                resolver.repositories().stream().allMatch(Repository::isComplete) && !repositories.installed.incomplete;
        for (List<String> request : each ? names.stream().map(List::of).toList() : List.of(names)) {
            Transaction plan = planner.apply(resolver, request.toArray(String[]::new));
            complete &= plan.isComplete();
            print(plan, terminal);
        }
        resolver.warnings().forEach(terminal::warn);
        return complete ? EXIT_OK : EXIT_FAILED;
    }

    private BiFunction<Resolver, String[], Transaction> planner() {
        if (security && !verb.matches("upgrade|update"))
            throw new IllegalArgumentException("--security needs the verb upgrade");
        return switch (verb) {
            case "install" -> Resolver::planInstall;
            case "upgrade", "update" -> security ? Resolver::upgradeSecurity : Resolver::upgrade;
            case "downgrade" -> Resolver::downgrade;
            case "distro-sync" -> Resolver::distroSync;
            case "remove", "erase" -> Resolver::remove;
            default ->
                throw new IllegalArgumentException(
                        "the verb must be install, upgrade, downgrade, distro-sync or remove, not "
                                + Syntax.quote(verb));
        };
    }

    private Resolver resolver(List<String> names, Terminal terminal) throws IOException {
        if (!verb.equals("install") && !repositories.installed.hasSystem())
            throw new IllegalArgumentException("name the system with --installed");
        repositories.installedAs = ResolverOptions.InstalledAs.TARGET;
        repositories.selection.required = !verb.matches("remove|erase");
        if (repositories.selection.required
                && !repositories.selection.isGiven()
                && names.stream().noneMatch(NameArguments::isPackageFile))
            throw new IllegalArgumentException("name the repositories with --repo, --dnf-root or --catalog");
        Resolver.Builder builder = repositories.builder(names, terminal).allowErasing(allowErasing);
        if (keepUnused) builder.removeUnused(false);
        TargetSystem system = repositories.loadOptions.dnf.target;
        if (system == null) return builder.build();
        TargetSystem.Builder target = system.toBuilder();
        protectedNames.forEach(target::protect);
        return builder.target(target.build()).build();
    }

    private void print(Transaction plan, Terminal terminal) throws IOException {
        if (each || format.format() == OutputFormat.JSON) {
            plan.warnings().forEach(terminal::warn);
            terminal.printJson(plan.toJson());
            return;
        }
        format.print(plan.resolution(), terminal, () -> TransactionTable.print(plan, terminal));
        if (format.format() == OutputFormat.TEXT) return;
        plan.skipped().forEach((pkg, reason) -> terminal.warn("skipped " + pkg + ": " + reason));
        long removals = plan.actions().stream()
                .filter(action -> action.kind() == Transaction.Kind.REMOVE)
                .count();
        if (removals > 0)
            terminal.warn("the plan also removes " + removals + " packages, which this format does not show");
    }
}
