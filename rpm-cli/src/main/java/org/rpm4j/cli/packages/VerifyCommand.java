package org.rpm4j.cli.packages;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.rpm4j.RpmFile;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.cli.common.InstalledOptions;
import org.rpm4j.cli.common.LimitOptions;
import org.rpm4j.cli.common.PackageArguments;
import org.rpm4j.cli.common.RemedyRewriter;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TextOrJsonOptions;
import org.rpm4j.cli.common.TrustOptions;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.installed.ChangedFile;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.verify.Check;
import org.rpm4j.verify.KeyInfo;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.Status;
import org.rpm4j.verify.Verification;
import org.rpm4j.verify.VerifyPolicy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Check the digests and signatures of packages or, with --installed, compare installed"
                    + " files with the rpm database.",
            "Exit status: 0 only if every package is verified or, with --digests-only, intact."
        },
        sortOptions = false,
        footer = {"", "Example:", "  rpm4j verify --key /etc/pki/rpm-gpg packages/"})
public final class VerifyCommand extends Subcommand {
    @Mixin
    TrustOptions trust = new TrustOptions();

    @Option(
            names = {"--digests-only", "--nosignature"},
            description = "Check only digests, and skip signatures.")
    boolean digestsOnly;

    @Option(names = "--decompress", description = "Also check the digests of the uncompressed payload.")
    boolean decompress;

    @Option(
            names = "--detached",
            paramLabel = "SIGNATURE",
            description = "Verify a single file of any kind against this detached signature, such as repomd.xml.asc.")
    @Nullable
    String detached;

    /** Accepted and ignored, for compatibility with rpm. */
    @Option(
            names = {"-K", "--checksig", "-Va", "--nodeps", "--noscripts"},
            hidden = true)
    boolean ignored;

    @Option(
            names = {"-v", "--verbose"},
            description = "Print the outcome of each digest and signature check.")
    boolean verbose;

    @Mixin
    TextOrJsonOptions output = new TextOrJsonOptions();

    @Mixin
    InstalledOptions installed = new InstalledOptions();

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Mixin
    PackageArguments packages = new PackageArguments();

    @Override
    public int run(Terminal terminal) throws IOException {
        if (installed.isGiven())
            return installed.with(terminal, limits.limits(), system -> verifyFiles(system, terminal));
        VerifyPolicy policy = trust.policy(limits.limits());
        RpmVerifier verifier = (digestsOnly
                        ? RpmVerifier.digestsOnly()
                        : RpmVerifier.of(trust.keyring(terminal, limits.limits())))
                .withPolicy(decompress ? policy.withUncompressedDigests() : policy);
        if (detached == null) return verifyPackages(verifier, terminal);
        if (digestsOnly || packages.given.size() != 1)
            throw new IllegalArgumentException("--detached takes one file, and no --digests-only");
        String file = packages.given.get(0);
        try (InputStream data = Arguments.stream(file, limits.limits());
                InputStream signature = Arguments.stream(detached, limits.limits())) {
            Verification result = verifier.verifyDetached(Arguments.name(file), data, signature);
            print(result, terminal);
            return result.isVerified() ? EXIT_OK : EXIT_FAILED;
        }
    }

    private int verifyFiles(InstalledSystem system, Terminal terminal) throws IOException {
        if (!trust.keys.isEmpty() || detached != null || decompress)
            throw new IllegalArgumentException("--installed compares files, and checks no signatures or payloads");
        InstalledNameMatcher named = new InstalledNameMatcher(packages.given);
        List<ChangedFile> changed = system.changedFiles(named);
        for (ChangedFile file : changed) {
            if (output.isJson()) {
                Json.line(
                        Json.object(
                                "package",
                                file.owner(),
                                "path",
                                file.path(),
                                "missing",
                                file.isMissing(),
                                "replaced",
                                file.isReplaced(),
                                "differences",
                                file.differences().stream().map(Json::word).toList(),
                                "unread",
                                file.unread().stream().map(Json::word).toList()),
                        terminal.out());
            } else {
                terminal.println(file);
            }
        }
        return Math.max(
                named.report(terminal, output.isJson()),
                changed.stream().anyMatch(ChangedFile::isFailure) ? EXIT_FAILED : EXIT_OK);
    }

    private int verifyPackages(RpmVerifier verifier, Terminal terminal) throws IOException {
        List<String> all = packages.expand(terminal);
        // Local files are verified as a batch. URLs and pipes are verified one at a time, below.
        List<Path> files = all.stream()
                .filter(PackageArguments::isFile)
                .map(Arguments::path)
                .toList();
        AtomicInteger done = new AtomicInteger();
        Iterator<Verification> results = verifier.verifyAll(
                        files, result -> terminal.progress("verified " + done.incrementAndGet() + " of " + all.size()))
                .iterator();
        terminal.endProgress();
        Set<Path> verified = new HashSet<>(files);
        int status = packages.status();
        for (String argument : all) {
            try {
                Verification result = !Arguments.isRemote(argument) && verified.contains(Arguments.path(argument))
                        ? results.next()
                        : verifyOther(verifier, argument);
                print(result, terminal);
                if (!result.isVerified() && result.status() != Status.INTACT)
                    status = Math.max(
                            status, result.error().map(Subcommand::statusOf).orElse(EXIT_FAILED));
            } catch (IOException e) {
                terminal.warn(Failures.describe(e));
                status = Math.max(status, statusOf(e));
            } catch (IllegalArgumentException invalidUrl) {
                terminal.warn(Failures.reason(invalidUrl));
                status = Math.max(status, EXIT_FAILED);
            }
        }
        return status;
    }

    private Verification verifyOther(RpmVerifier verifier, String argument) throws IOException {
        try (RpmFile rpm = PackageArguments.open(argument, TagSelector.ALL, limits.limits())) {
            return verifier.verify(rpm);
        }
    }

    private void print(Verification result, Terminal terminal) throws IOException {
        if (output.isJson()) {
            Json.line(
                    Json.object(
                            "file",
                            result.location(),
                            "status",
                            result.status(),
                            "signer",
                            result.signer().map(VerifyCommand::key),
                            "reason",
                            result.reason().map(RemedyRewriter::asFlags),
                            "error",
                            result.error().map(VerifyCommand::kindOf),
                            "checks",
                            Json.array(
                                    result.checks(),
                                    check -> Json.object(
                                            "name",
                                            check.name(),
                                            "kind",
                                            check.isSignature() ? "signature" : "digest",
                                            "scope",
                                            check.scope(),
                                            "algorithm",
                                            check.algorithm(),
                                            "outcome",
                                            check.outcome(),
                                            "signer",
                                            check.signer().map(VerifyCommand::key),
                                            "reason",
                                            check.reason().map(RemedyRewriter::asFlags)))),
                    terminal.out());
            return;
        }
        terminal.println(RemedyRewriter.asFlags(result.toString()));
        if (!verbose) return;
        for (Check check : result.checks())
            terminal.println("  " + check.name() + ": " + Json.word(check.outcome())
                    + check.reason()
                            .map(reason -> " (" + RemedyRewriter.asFlags(reason) + ")")
                            .orElse(""));
    }

    private static String kindOf(IOException error) {
        if (error instanceof RpmLimitException) return "limit";
        if (error instanceof RpmHostException) return "host";
        return error instanceof RpmFormatException ? "malformed" : "unreadable";
    }

    private static Object key(KeyInfo key) {
        return Json.object("fingerprint", key.fingerprint(), "keyId", key.keyId(), "userId", key.userId());
    }
}
