package org.rpm4j.cli.packages;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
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
import org.rpm4j.installed.InstalledPackage;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.verify.Check;
import org.rpm4j.verify.KeyInfo;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.Status;
import org.rpm4j.verify.Verification;
import org.rpm4j.verify.VerifyPolicy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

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

    @Spec
    @Nullable
    CommandSpec spec;

    @Option(
            names = {"-K", "--checksig"},
            hidden = true)
    boolean checksig;

    @Option(
            names = {"-V", "--verify"},
            description =
                    "Do what 'rpm -V' does, which also checks dependencies. Reads this machine unless --installed names another system.")
    boolean likeRpm;

    @Option(
            names = {"-a", "--all"},
            hidden = true)
    boolean all;

    @Option(names = "-Va", hidden = true)
    boolean allLikeRpm;

    @Option(
            names = {"-f", "--file"},
            description = "With --installed or -V, verify the packages that own the given paths.")
    boolean owners;

    @Option(
            names = "--signatures",
            description =
                    "With --installed, verify the signatures of the installed headers instead of the files, against --key or else the system's imported keys.")
    boolean signatures;

    @Option(names = "--quiet", description = "Print nothing. The exit status tells the result.")
    boolean quiet;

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
        return verify(quiet ? terminal.withoutOutput() : terminal);
    }

    private int verify(Terminal terminal) throws IOException {
        likeRpm |= allLikeRpm;
        all |= allLikeRpm;
        SystemVerification comparison = new SystemVerification(requireNonNull(spec), terminal, output.isJson());
        if (likeRpm && (checksig || signatures))
            throw new IllegalArgumentException("-V cannot be used with -K or --signatures");
        if (likeRpm && !all && packages.given.isEmpty())
            throw new IllegalArgumentException("name the packages to verify, or give -a");
        if (likeRpm && !installed.isGiven()) installed.choose(Path.of("/"));
        if (installed.isGiven())
            return installed.with(terminal, limits.limits(), system -> verifySystem(system, comparison, terminal));
        if (signatures || owners || all || comparison.fileSwitch().isPresent())
            throw new IllegalArgumentException(
                    comparison.fileSwitch().orElse(signatures ? "--signatures" : owners ? "-f" : "-a")
                            + " needs --installed");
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

    private int verifySystem(InstalledSystem system, SystemVerification comparison, Terminal terminal)
            throws IOException {
        if (checksig)
            return verifyPackages(digestsOnly ? RpmVerifier.digestsOnly() : verifierFor(system, terminal), terminal);
        if (detached != null || decompress || (!signatures && !trust.keys.isEmpty()))
            throw new IllegalArgumentException(
                    "--installed compares files, and checks no signatures or payloads; for the headers' signatures, add --signatures");
        if (verbose && !signatures)
            throw new IllegalArgumentException("-v cannot list the installed files that have not changed");
        if (all) InstalledNameMatcher.requirePlainPatterns(packages.given, likeRpm);
        InstalledNameMatcher named = new InstalledNameMatcher(owners ? List.of() : packages.given, all || !likeRpm);
        Set<OptionalLong> owning = new HashSet<>();
        boolean good = true;
        for (String path : owners ? packages.given : List.<String>of()) {
            List<InstalledPackage> found = system.ownersOf(path);
            found.forEach(rpm -> owning.add(rpm.recordNumber()));
            if (found.isEmpty())
                InstalledNameMatcher.printNotFound(
                        "file " + path + " is not owned by any package", terminal, output.isJson());
            good &= !found.isEmpty();
        }
        if (owners && packages.given.isEmpty()) throw new IllegalArgumentException("-f needs a path");
        Predicate<RpmMetadata> selected = owners ? rpm -> owning.contains(rpm.recordNumber()) : named;
        if (signatures) {
            List<Verification> results = system.verifyHeaders(verifierFor(system, terminal), selected);
            if (results.isEmpty()) terminal.warn("there is no package to verify");
            good &= !results.isEmpty();
            for (Verification result : results) {
                print(result, terminal);
                good &= result.isVerified();
            }
        } else {
            good &= comparison.run(system, selected, likeRpm);
        }
        return Math.max(all ? EXIT_OK : named.report(terminal, output.isJson()), good ? EXIT_OK : EXIT_FAILED);
    }

    private RpmVerifier verifierFor(InstalledSystem system, Terminal terminal) throws IOException {
        return RpmVerifier.of(trust.keys.isEmpty() ? system.keyring() : trust.keyring(terminal, limits.limits()))
                .withPolicy(trust.policy(limits.limits()));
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
