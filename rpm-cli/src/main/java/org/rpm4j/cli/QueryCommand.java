package org.rpm4j.cli;

import java.io.IOException;
import java.io.Writer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rpm4j.RpmFile;
import org.rpm4j.cli.answer.Json;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.internal.Hashes;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.query.QueryFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        description = "Print what 'rpm -qp' prints.",
        sortOptions = false,
        footer = {"", "Example:", "  rpm4j query --qf '%%{NAME} %%{LICENSE}\\n' packages/"})
final class QueryCommand extends Subcommand {
    @Spec
    @Nullable
    CommandSpec spec;

    private final Set<QueryFlag> flags = EnumSet.noneOf(QueryFlag.class);
    private final StringBuilder template = new StringBuilder();

    @Option(
            names = {"--qf", "--queryformat"},
            paramLabel = "FORMAT",
            description = "Fill a template in rpm's query format.")
    List<String> formats = new ArrayList<>();

    @Option(names = "--json", description = "All of the above, as one JSON object a line.")
    boolean json;

    /** Accepted because fingers that know rpm type them. */
    @Option(
            names = {"-q", "-p", "--nosignature", "--nodigest"},
            hidden = true)
    boolean ignored;

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Mixin
    PackageArguments packages = new PackageArguments();

    /**
     * Understands a call of only flags, templates and packages, and leaves any other to picocli, which takes longer to
     * load than all the rest of a query.
     */
    static Optional<QueryCommand> ofPlainCall(List<String> arguments) {
        QueryCommand query = new QueryCommand();
        for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
            String word = words.next();
            Optional<QueryFlag> flag = QueryFlag.of(word);
            if (flag.isPresent()) {
                query.add(flag.get());
            } else if (word.equals("--qf") && words.hasNext()) {
                String format = words.next();
                if (format.startsWith("-")) return Optional.empty();
                query.formats.add(format);
                query.template.append(format);
            } else if (word.startsWith("-")) {
                return Optional.empty();
            } else {
                query.packages.given.add(word);
            }
        }
        return query.packages.given.isEmpty() ? Optional.empty() : Optional.of(query);
    }

    private void add(QueryFlag flag) {
        flags.add(flag);
        template.append(QueryTemplates.of(flag.word));
    }

    /** The parts of the output come in the order of their options. */
    private void addMatched(CommandSpec parsed) {
        Iterator<String> given = formats.iterator();
        for (OptionSpec option : parsed.commandLine().getParseResult().matchedOptions()) {
            if (option.longestName().equals("--queryformat")) template.append(given.next());
            QueryFlag.of(option.longestName()).ifPresent(this::add);
        }
    }

    @Override
    int run(Terminal terminal) throws IOException {
        if (json && !formats.isEmpty()) throw new IllegalArgumentException("--json and --qf cannot be used together");
        if (json)
            return packages.forEach(
                    terminal, TagSelector.ALL, limits.limits(), rpm -> Json.line(PackageJson.of(rpm), terminal.out()));
        if (spec != null) addMatched(spec);
        boolean files = !Collections.disjoint(flags, EnumSet.range(QueryFlag.LIST, QueryFlag.DUMP));
        boolean bare = flags.isEmpty() && formats.isEmpty();
        QueryFormat format = QueryFormat.parse(bare ? "%{NVR}%{ARCHSUFFIX}\n" : template.toString())
                .withZone(ZoneId.systemDefault());
        return packages.forEach(terminal, bare ? TagSelector.NEVRA : TagSelector.ALL, limits.limits(), rpm -> {
            // A dry run first, so that a package that fails leaves no half-printed line.
            format.formatTo(rpm, Writer.nullWriter());
            format.formatTo(rpm, terminal.out());
            if (files) printFiles(rpm, terminal);
        });
    }

    private void printFiles(RpmFile rpm, Terminal terminal) {
        boolean config = flags.contains(QueryFlag.CONFIGFILES);
        boolean doc = flags.contains(QueryFlag.DOCFILES);
        boolean license = flags.contains(QueryFlag.LICENSEFILES);
        boolean dump = flags.contains(QueryFlag.DUMP);
        if (rpm.files().isEmpty()) terminal.println("(contains no files)");
        List<Long> devices = rpm.header().get(Tag.FILE_RDEVS).orElse(List.of());
        String noDigest = dump
                ? "00"
                        .repeat(Hashes.start(rpm.fileDigestAlgorithm().orElse("MD5"))
                                .getDigestLength())
                : "";
        for (FileInfo file : rpm.files()) {
            if ((config || doc || license)
                    && !((config && file.isConfig()) || (doc && file.isDoc()) || (license && file.isLicense())))
                continue;
            terminal.print(
                    !dump
                            ? file.path() + "\n"
                            : String.join(
                                            " ",
                                            file.path(),
                                            String.valueOf(file.size()),
                                            String.valueOf(file.modified().getEpochSecond()),
                                            file.digest().orElse(noDigest),
                                            "0" + Integer.toOctalString(file.mode()),
                                            file.owner(),
                                            file.group(),
                                            file.isConfig() ? "1" : "0",
                                            file.isDoc() ? "1" : "0",
                                            String.valueOf(
                                                    file.index() < devices.size() ? devices.get(file.index()) : 0),
                                            file.linkTarget().orElse("X"))
                                    + "\n");
        }
    }
}
