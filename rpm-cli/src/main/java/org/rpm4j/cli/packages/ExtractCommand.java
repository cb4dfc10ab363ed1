package org.rpm4j.cli.packages;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.rpm4j.RpmExtractor;
import org.rpm4j.RpmFile;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.cli.common.LimitOptions;
import org.rpm4j.cli.common.PackageArguments;
import org.rpm4j.cli.common.Signals;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TrustOptions;
import org.rpm4j.header.TagSelector;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.payload.ExtractOption;
import org.rpm4j.payload.Extraction;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.Verification;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Extract packages into a directory, never writing outside it. With --key, each"
                + " package is verified first.",
        sortOptions = false,
        footer = {"", "Example:", "  rpm4j extract -C root hello-1.0-1.noarch.rpm"})
public final class ExtractCommand extends Subcommand {
    @Option(
            names = {"-C", "--directory"},
            paramLabel = "DIR",
            description =
                    "Extract into this directory, creating it if necessary. The default is the current" + " directory.")
    Path directory = Path.of(".");

    @Option(names = "--keep-setuid", description = "Keep the setuid and setgid bits of extracted files.")
    boolean keepSetuid;

    @Option(names = "--devices", description = "Create device nodes and named pipes.")
    boolean devices;

    @Option(
            names = "--include",
            paramLabel = "PATTERN",
            description = "Extract only the paths that match this glob pattern, such as '/etc/*.conf', and"
                    + " everything below them. May be repeated.")
    List<String> includes = new ArrayList<>();

    @Option(
            names = "--skip-unsupported",
            description = "Skip and report files whose names the target file system does not support.")
    boolean skipUnsupported;

    @Mixin
    TrustOptions trust = new TrustOptions();

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Mixin
    PackageArguments packages = new PackageArguments();

    private int status = EXIT_OK;

    @Override
    public int run(Terminal terminal) throws IOException {
        if (Files.exists(directory) && !Files.isDirectory(directory))
            throw new NotDirectoryException(directory.toString());
        IncludePatterns filter = new IncludePatterns(includes);
        RpmExtractor extractor = extractor(terminal).withFilter(filter);
        Map<Boolean, List<String>> byKind =
                packages.expand(terminal).stream().collect(Collectors.partitioningBy(PackageArguments::isFile));
        Signals.interrupting(() -> {
            extractor.extractAll(
                    requireNonNull(byKind.get(true)).stream()
                            .map(Arguments::path)
                            .toList(),
                    result -> {
                        result.value()
                                .ifPresent(extraction -> report(result.path().toString(), extraction, terminal));
                        result.error().ifPresent(error -> fail(error, terminal));
                    });
            for (String argument : requireNonNull(byKind.get(false))) extractUrlOrPipe(argument, extractor, terminal);
            return status;
        });
        for (String pattern : filter.unmatched()) {
            terminal.warn("--include " + Syntax.quote(pattern) + " matches no file");
            status = Math.max(status, EXIT_FAILED);
        }
        return Math.max(status, packages.status());
    }

    private RpmExtractor extractor(Terminal terminal) throws IOException {
        List<ExtractOption> options = new ArrayList<>();
        if (keepSetuid) options.add(ExtractOption.KEEP_SETUID);
        if (devices) options.add(ExtractOption.CREATE_DEVICES);
        if (skipUnsupported) options.add(ExtractOption.SKIP_UNSUPPORTED);
        RpmExtractor extractor = RpmExtractor.into(directory)
                .withOptions(options.toArray(ExtractOption[]::new))
                .withLimits(limits.limits());
        return trust.verifier(terminal, limits.limits())
                .map(verifier -> extractor.withCheck(rpm -> requireVerified(rpm, verifier)))
                .orElse(extractor);
    }

    private static void requireVerified(RpmFile rpm, RpmVerifier verifier) throws IOException {
        if (rpm.path().isEmpty() && !Urls.isHttp(rpm.location()))
            throw new IOException(rpm.location() + ": a pipe cannot be both verified and extracted; save it to a file");
        Verification result = verifier.verify(rpm);
        if (!result.isVerified()) throw new IOException(result.toString());
    }

    private void extractUrlOrPipe(String argument, RpmExtractor extractor, Terminal terminal) throws IOException {
        try (RpmFile rpm = PackageArguments.open(argument, TagSelector.ALL, limits.limits())) {
            report(rpm.location(), extractor.extract(rpm), terminal);
        } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
            Failures.checkInterrupt();
            fail(e, terminal);
        }
    }

    private static void report(String location, Extraction extraction, Terminal terminal) {
        extraction.skipped().forEach(skipped -> terminal.warn(location + ": " + skipped));
    }

    private void fail(Exception error, Terminal terminal) {
        terminal.warn(PackageArguments.describe(error));
        status = Math.max(status, statusOf(error));
    }
}
