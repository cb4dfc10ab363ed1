package org.rpm4j.cli.packages;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.installed.ChangedFile;
import org.rpm4j.installed.ChangedFile.Attribute;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.version.Nevra;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Verifies installed packages, like {@code rpm -V}, under the {@code --no...} switches of one command line. */
public final class SystemVerification {
    private static final Map<String, Attribute> ATTRIBUTES = new TreeMap<>(Map.of(
            "--nofiledigest",
            Attribute.DIGEST,
            "--nosize",
            Attribute.SIZE,
            "--nolinkto",
            Attribute.LINK_TARGET,
            "--nouser",
            Attribute.OWNER,
            "--nogroup",
            Attribute.GROUP,
            "--nomtime",
            Attribute.TIME,
            "--nomode",
            Attribute.MODE,
            "--nordev",
            Attribute.DEVICE,
            "--nocaps",
            Attribute.CAPABILITIES));

    private final CommandLine.ParseResult given;
    private final Terminal terminal;
    private final boolean json;

    SystemVerification(CommandSpec parsed, Terminal terminal, boolean json) {
        this.given = parsed.commandLine().getParseResult();
        this.terminal = terminal;
        this.json = json;
    }

    /** Adds the switches to picocli's model of the command. */
    public static CommandSpec addSwitches(CommandSpec command) {
        ATTRIBUTES.forEach((name, attribute) -> add(
                command,
                "Do not compare the " + Json.word(attribute).replace('-', ' ') + " of installed files.",
                attribute == Attribute.DIGEST ? new String[] {name, "--nomd5"} : new String[] {name}));
        add(command, "Do not compare installed files at all.", "--nofiles");
        add(command, "Do not compare installed ghost files.", "--noghost");
        add(command, "Do not compare installed configuration files.", "--noconfig");
        add(command, "With -V, do not check the dependencies of installed packages.", "--nodeps");
        add(command, "With -V, accept that verification scriptlets are not run.", "--noscripts", "--noscript");
        add(command, "With -V, accepted as in rpm. Installed headers are always checked for damage.", "--nodigest");
        return command;
    }

    private static void add(CommandSpec command, String description, String... names) {
        command.addOption(OptionSpec.builder(names)
                .type(boolean.class)
                .description(description)
                .build());
    }

    /** Returns the first switch that was given and applies only to installed files. */
    Optional<String> fileSwitch() {
        return Stream.concat(
                        ATTRIBUTES.keySet().stream(), Stream.of("--nofiles", "--noghost", "--noconfig", "--nodigest"))
                .filter(given::hasMatchedOption)
                .findFirst();
    }

    /**
     * Prints the differences, and returns whether there are none.
     *
     * @param likeRpm whether to do all that {@code rpm -V} does, which includes dependencies and scripts
     */
    boolean run(InstalledSystem system, Predicate<RpmMetadata> selected, boolean likeRpm) throws IOException {
        boolean dependencies = likeRpm && !given.hasMatchedOption("--nodeps");

        Set<Nevra> order = new LinkedHashSet<>();
        List<String> withCapabilities = new ArrayList<>();
        system.forEach(TagSelector.ALL, rpm -> {
            if (!selected.test(rpm)) return;
            order.add(rpm.nevra());
            if (rpm.header().contains(Tag.FILE_CAPS))
                rpm.files().stream()
                        .filter(file -> file.capabilities().isPresent())
                        .forEach(file -> withCapabilities.add(file.path()));
            if (likeRpm
                    && !given.hasMatchedOption("--noscripts")
                    && rpm.header().contains(Tag.VERIFY_SCRIPT))
                throw new IllegalArgumentException(
                        rpm + " has a %verifyscript, which rpm4j does not run; add --noscripts");
        });
        if (!withCapabilities.isEmpty() && !given.hasMatchedOption("--nocaps") && !given.hasMatchedOption("--nofiles"))
            terminal.warn("the capabilities of " + withCapabilities.get(0)
                    + (withCapabilities.size() > 1 ? " and " + (withCapabilities.size() - 1) + " more files" : "")
                    + " are not compared; --nocaps accepts that");
        Map<Nevra, List<String>> unsatisfied = dependencies ? UnsatisfiedDependencies.of(system) : Map.of();
        Map<Nevra, List<ChangedFile>> changed =
                changedFiles(system, selected).stream().collect(Collectors.groupingBy(ChangedFile::owner));
        boolean intact = true;
        for (Nevra pkg : order) {
            printUnsatisfied(pkg, unsatisfied.getOrDefault(pkg, List.of()));
            changed.getOrDefault(pkg, List.of()).forEach(this::print);
            intact &= !unsatisfied.containsKey(pkg)
                    && changed.getOrDefault(pkg, List.of()).stream().noneMatch(ChangedFile::isFailure);
        }
        return intact;
    }

    private List<ChangedFile> changedFiles(InstalledSystem system, Predicate<RpmMetadata> selected) throws IOException {
        if (given.hasMatchedOption("--nofiles")) return List.of();
        Set<Attribute> skipped = ATTRIBUTES.entrySet().stream()
                .filter(entry -> given.hasMatchedOption(entry.getKey()))
                .map(Map.Entry::getValue)
                .collect(Collectors.toSet());
        return system.changedFiles(selected, skipped).stream()
                .filter(file -> !(file.isGhost() && given.hasMatchedOption("--noghost"))
                        && !(file.isConfig() && given.hasMatchedOption("--noconfig")))
                .toList();
    }

    private void printUnsatisfied(Nevra pkg, List<String> problems) {
        if (problems.isEmpty()) return;
        if (json) {
            terminal.printJson(Json.text(Json.object(
                    "package", pkg, "unsatisfied", problems.stream().distinct().toList())));
            return;
        }
        terminal.println("Unsatisfied dependencies for " + pkg + ":");
        problems.stream().distinct().forEach(problem -> {
            terminal.print("\t");
            terminal.println(problem);
        });
    }

    private void print(ChangedFile file) {
        if (!json) {
            terminal.println(file);
            return;
        }
        terminal.print(Json.text(Json.object(
                        "package",
                        file.owner(),
                        "path",
                        file.path(),
                        "missing",
                        file.isMissing(),
                        "replaced",
                        file.isReplaced(),
                        "differences",
                        file.differences(),
                        "unread",
                        file.unread()))
                + "\n");
    }
}
