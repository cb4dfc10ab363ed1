package org.rpm4j.cli.packages;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.cli.common.InstalledOptions;
import org.rpm4j.cli.common.LimitOptions;
import org.rpm4j.cli.common.PackageArguments;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TextOrJsonOptions;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.installed.FileState;
import org.rpm4j.installed.InstalledPackage;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.query.QueryFormat;
import org.rpm4j.query.QueryLayouts;
import org.rpm4j.repo.internal.json.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        description = "Query package files like 'rpm -qp' or, with --installed, installed packages like 'rpm -q'.",
        sortOptions = false,
        footer = {"", "Example:", "  rpm4j query --qf '%%{NAME} %%{LICENSE}\\n' packages/"})
public final class QueryCommand extends Subcommand {
    @Spec
    @Nullable
    CommandSpec spec;

    private final Set<QueryFlag> flags = EnumSet.noneOf(QueryFlag.class);
    private final List<QueryFormat> layouts = new ArrayList<>();

    /**
     * The {@code --qf} templates since the last predefined layout. rpm concatenates them, so one may open a bracket
     * that the next closes.
     */
    private final StringBuilder template = new StringBuilder();

    @Option(
            names = {"--qf", "--queryformat"},
            paramLabel = "FORMAT",
            description = "Print each package with this template, written in rpm's query format.")
    List<String> formats = new ArrayList<>();

    @Mixin
    TextOrJsonOptions output = new TextOrJsonOptions();

    @Option(names = "--querytags", description = "List the tag names that --queryformat accepts.")
    boolean tagNames;

    /** Accepted and ignored, for compatibility with rpm. */
    @Option(
            names = {"--nosignature", "--nodigest"},
            hidden = true)
    boolean ignored;

    /** rpm's spelling, in which a name that is not a file is an installed package of this machine. */
    @Option(
            names = {"-q", "--query"},
            hidden = true)
    boolean rpmStyle;

    @Option(
            names = {"-p", "--package"},
            hidden = true)
    boolean packageFiles;

    @Option(names = "--quiet", description = "Print nothing. The exit status tells whether every package was found.")
    boolean quiet;

    @Option(
            names = {"-a", "--all"},
            description = "Query all installed packages, or those whose names match the given patterns. Reads"
                    + " this machine's database unless --installed names another system.")
    boolean all;

    @Option(
            names = {"-f", "--file"},
            description = "Query the installed packages that own the given paths.")
    boolean owners;

    @Mixin
    InstalledOptions installed = new InstalledOptions();

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Mixin
    PackageArguments packages = new PackageArguments();

    private void add(QueryFlag flag) {
        flags.add(flag);
        flag.layout().ifPresent(this::add);
    }

    private void add(QueryFormat layout) {
        endTemplate();
        layouts.add(layout);
    }

    private void endTemplate() {
        if (!formats.isEmpty()) layouts.add(QueryFormat.parse(template.toString()));
        template.setLength(0);
    }

    /** Adds the layouts in command-line order, which is the order of the output. */
    private void addMatched(CommandSpec parsed) {
        Iterator<String> given = formats.iterator();
        for (OptionSpec option : parsed.commandLine().getParseResult().matchedOptions()) {
            if (option.longestName().equals("--queryformat")) template.append(given.next());
            QueryFlag.of(option.longestName()).ifPresent(this::add);
        }
    }

    @Override
    public int run(Terminal terminal) throws IOException {
        return query(quiet ? terminal.withoutOutput() : terminal);
    }

    /** Returns the tags that the output needs. Most of a header is its changelog and digests. */
    private TagSelector selector() {
        if (layouts.isEmpty()) return TagSelector.NEVRA;
        boolean onlyPaths = layouts.size() == 1 && flags.equals(Set.of(QueryFlag.LIST));
        return onlyPaths
                ? TagSelector.NEVRA.with(
                        Tag.BASE_NAMES,
                        Tag.DIR_NAMES,
                        Tag.DIR_INDEXES,
                        Tag.OLD_FILE_NAMES,
                        Tag.LONG_FILE_SIZES,
                        Tag.FILE_FLAGS)
                : TagSelector.ALL;
    }

    private int query(Terminal terminal) throws IOException {
        if (tagNames) {
            QueryFormat.tagNames().forEach(terminal::println);
            return EXIT_OK;
        }
        if (output.isJson() && !formats.isEmpty())
            throw new IllegalArgumentException("--json and --qf cannot be used together");
        if (output.isJson())
            return forEach(terminal, TagSelector.ALL, rpm -> Json.line(PackageJson.of(rpm), terminal.out()));
        addMatched(requireNonNull(spec));
        QueryFormat format = format();
        if (flags.contains(QueryFlag.STATE) && (flags.contains(QueryFlag.LAST) || layouts.size() > 1))
            throw new IllegalArgumentException("-s can be combined only with the options of a file list");
        if (flags.contains(QueryFlag.STATE))
            return forEach(terminal, TagSelector.ALL, rpm -> printStates(rpm, format, terminal));
        if (flags.contains(QueryFlag.LAST)) return printNewestFirst(format, terminal);
        HeldText text = new HeldText();
        return forEach(terminal, selector(), rpm -> text.print(format, rpm, terminal.out()));
    }

    @FunctionalInterface
    private interface Action {
        void accept(RpmMetadata rpm) throws IOException;
    }

    private int forEach(Terminal terminal, TagSelector selector, Action action) throws IOException {
        List<DependencyKind> what = WhatQuery.givenIn(requireNonNull(spec));
        if (what.size()
                        + Stream.of(all, owners, packageFiles)
                                .filter(given -> given)
                                .count()
                > 1) throw new IllegalArgumentException("-a, -f, -p and the --what options cannot be used together");
        boolean names = rpmStyle
                && !packages.given.isEmpty()
                && packages.given.stream()
                        .allMatch(word ->
                                word.matches("[^/]*(?<!\\.rpm)") && !word.equals("-") && !new File(word).exists());
        if (packageFiles || (!installed.isGiven() && !all && !owners && what.isEmpty() && !names))
            return packages.forEach(terminal, selector, limits.limits(), action::accept);
        if (packages.given.isEmpty() && !all && !owners && (rpmStyle || !what.isEmpty()))
            throw new IllegalArgumentException("name what to query, or give -a");
        if (owners && packages.given.isEmpty()) throw new IllegalArgumentException("-f needs a path");
        boolean isHost = !installed.isGiven();
        if (isHost) installed.choose(Path.of("/"));
        return installed.with(terminal, limits.limits(), system -> {
            if (!what.isEmpty()) return forEachWith(what.get(0), system, terminal, action);
            if (owners) return forEachOwner(system, isHost, terminal, action);
            return all || packages.given.isEmpty()
                    ? forEachMatching(system, action)
                    : forEachNamed(system, terminal, action);
        });
    }

    private int forEachMatching(InstalledSystem system, Action action) throws IOException {
        InstalledNameMatcher.requirePlainPatterns(packages.given, rpmStyle);
        system.forEach(TagSelector.ALL, rpm -> {
            if (packages.given.isEmpty()
                    || packages.given.stream().anyMatch(pattern -> Glob.matches(pattern, rpm.name())))
                action.accept(rpm);
        });
        return EXIT_OK;
    }

    /** Processes packages in the order of the name arguments, because scripts rely on that order. */
    private int forEachNamed(InstalledSystem system, Terminal terminal, Action action) throws IOException {
        for (String name : packages.given) {
            if (name.endsWith(".rpm") && new File(name).isFile())
                throw new IllegalArgumentException(name + " is a file; to query it, give -p without --root");
        }
        InstalledNameMatcher names = new InstalledNameMatcher(packages.given, !rpmStyle);
        List<InstalledPackage> found = new ArrayList<>();
        system.forEach(TagSelector.ALL, rpm -> {
            if (names.test(rpm)) found.add(rpm);
        });
        int status = EXIT_OK;
        for (String name : packages.given) {
            InstalledNameMatcher one = new InstalledNameMatcher(List.of(name), !rpmStyle);
            for (InstalledPackage rpm : found) {
                if (one.test(rpm)) action.accept(rpm);
            }
            status = Math.max(status, one.report(terminal, output.isJson()));
        }
        return status;
    }

    private int forEachOwner(InstalledSystem system, boolean isHost, Terminal terminal, Action action)
            throws IOException {
        List<List<InstalledPackage>> answers = new ArrayList<>();
        for (String path : packages.given)
            answers.add(system.ownersOf(
                    isHost ? Arguments.path(path).toAbsolutePath().toString() : path));
        for (int i = 0; i < answers.size(); i++) {
            for (InstalledPackage rpm : answers.get(i)) action.accept(rpm);
            if (answers.get(i).isEmpty())
                InstalledNameMatcher.printNotFound(
                        "file " + packages.given.get(i) + " is not owned by any package", terminal, output.isJson());
        }
        return answers.stream().anyMatch(List::isEmpty) ? EXIT_FAILED : EXIT_OK;
    }

    private int forEachWith(DependencyKind kind, InstalledSystem system, Terminal terminal, Action action)
            throws IOException {
        int status = EXIT_OK;
        for (String name : packages.given) {
            List<InstalledPackage> found = WhatQuery.find(system, kind, name);
            for (InstalledPackage rpm : found) action.accept(rpm);
            if (!found.isEmpty()) continue;
            InstalledNameMatcher.printNotFound(WhatQuery.notFound(kind, name), terminal, output.isJson());
            status = EXIT_FAILED;
        }
        return status;
    }

    /** Prints the file list with each file's state before its line. */
    private void printStates(RpmMetadata rpm, QueryFormat list, Terminal terminal) throws IOException {
        Iterator<FileInfo> files = rpm.files().stream().filter(this::isListed).iterator();
        List<FileState> states = rpm instanceof InstalledPackage record ? record.fileStates() : List.of();
        long continuations = 0;
        for (String line : list.format(rpm).lines().toList()) {
            if (continuations-- > 0 || !files.hasNext()) {
                terminal.print(line + "\n");
                continue;
            }
            FileInfo file = files.next();
            continuations = file.path().lines().count() - 1;
            String state = states.isEmpty()
                    ? "(no state)"
                    : Json.word(states.get(file.index())).replace('-', ' ');
            terminal.print(state + " ".repeat(14 - state.length()) + line + "\n");
        }
    }

    private QueryFormat format() {
        if (!Collections.disjoint(flags, EnumSet.range(QueryFlag.LIST, QueryFlag.DUMP)))
            add(
                    flags.contains(QueryFlag.DUMP)
                            ? QueryLayouts.dump(this::isListed)
                            : QueryLayouts.files(this::isListed));
        endTemplate();
        QueryFormat format = layouts.stream()
                .reduce(QueryFormat::then)
                .orElseGet(QueryLayouts::name)
                .withZone(ZoneId.systemDefault());
        return flags.contains(QueryFlag.VERBOSE) ? format.verbose() : format;
    }

    private boolean isListed(FileInfo file) {
        boolean config = flags.contains(QueryFlag.CONFIGFILES);
        boolean doc = flags.contains(QueryFlag.DOCFILES);
        boolean license = flags.contains(QueryFlag.LICENSEFILES);
        boolean artifact = flags.contains(QueryFlag.ARTIFACTFILES);
        if ((flags.contains(QueryFlag.NOGHOST) && file.isGhost())
                || (flags.contains(QueryFlag.NOCONFIG) && file.isConfig())
                || (flags.contains(QueryFlag.NOARTIFACT) && file.isArtifact())) return false;
        return !(config || doc || license || artifact)
                || (artifact && file.isArtifact())
                || (config && file.isConfig())
                || (doc && file.isDoc())
                || (license && file.isLicense());
    }

    private int printNewestFirst(QueryFormat format, Terminal terminal) throws IOException {
        List<Map.Entry<Instant, String>> texts = new ArrayList<>();
        int status = forEach(
                terminal,
                TagSelector.ALL,
                rpm -> texts.add(Map.entry(rpm.installTime().orElse(Instant.EPOCH), format.format(rpm))));
        texts.sort(Map.Entry.<Instant, String>comparingByKey()
                .thenComparing(Map.Entry.comparingByValue())
                .reversed());
        texts.forEach(text -> terminal.print(text.getValue()));
        return status;
    }
}
