package org.rpm4j.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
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

    @Option(
            names = {"-i", "--info"},
            description = "The descriptive fields.")
    boolean info;

    @Option(
            names = {"-l", "--list"},
            description = "The files.")
    boolean list;

    @Option(
            names = {"-c", "--configfiles"},
            description = "Only the configuration files.")
    boolean config;

    @Option(
            names = {"-d", "--docfiles"},
            description = "Only the documentation files.")
    boolean doc;

    @Option(
            names = {"-L", "--licensefiles"},
            description = "Only the licence files.")
    boolean license;

    @Option(names = "--dump", description = "The files with their attributes.")
    boolean dump;

    @Option(names = "--scripts", description = "The scriptlets.")
    boolean scripts;

    @Option(names = "--triggers", description = "The triggers.")
    boolean triggers;

    @Option(names = "--filetriggers", description = "The file triggers.")
    boolean fileTriggers;

    @Option(names = "--changelog", description = "The changelog.")
    boolean changelog;

    @Option(
            names = {"-R", "--requires"},
            description = "The requirements.")
    boolean requires;

    @Option(
            names = {"-P", "--provides"},
            description = "The provides.")
    boolean provides;

    @Option(names = "--conflicts", description = "The conflicts.")
    boolean conflicts;

    @Option(names = "--obsoletes", description = "The obsoletes.")
    boolean obsoletes;

    @Option(names = "--recommends", description = "The recommendations.")
    boolean recommends;

    @Option(names = "--suggests", description = "The suggestions.")
    boolean suggests;

    @Option(names = "--supplements", description = "What the package supplements.")
    boolean supplements;

    @Option(names = "--enhances", description = "What the package enhances.")
    boolean enhances;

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

    @Override
    int run(Terminal terminal) throws IOException {
        boolean files = list || config || doc || license || dump;
        if (json && !formats.isEmpty()) throw new IllegalArgumentException("--json and --qf cannot be used together");
        if (json)
            return packages.forEach(
                    terminal, TagSelector.ALL, limits.limits(), rpm -> Json.line(PackageJson.of(rpm), terminal.out()));
        StringBuilder template = new StringBuilder();
        Iterator<String> given = formats.iterator();
        for (OptionSpec option :
                requireNonNull(spec).commandLine().getParseResult().matchedOptions()) {
            template.append(
                    option.longestName().equals("--queryformat")
                            ? given.next()
                            : QueryTemplates.of(option.longestName().substring(2)));
        }
        boolean bare = template.isEmpty() && formats.isEmpty() && !files;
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
