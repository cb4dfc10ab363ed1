package org.rpm4j.verify;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.RpmFile;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;

/**
 * Checks every digest and signature of a package in one pass over it, in constant memory beyond the headers.
 *
 * <p>A bad package gives a {@link Verification} that says so. Only a failure to read, a failure of the host, or an
 * interrupt gives an {@link IOException}. Immutable; threads may share it.
 */
public final class RpmVerifier {
    private static final int LEAD_BYTES = 96;

    private final @Nullable Keyring keyring;
    private final VerifyPolicy policy;

    private RpmVerifier(@Nullable Keyring keyring, VerifyPolicy policy) {
        this.keyring = keyring;
        this.policy = requireNonNull(policy);
    }

    /** Returns a verifier that trusts the given keys, under the default policy. */
    public static RpmVerifier of(Keyring keyring) {
        return new RpmVerifier(requireNonNull(keyring), VerifyPolicy.defaults());
    }

    /**
     * Returns a verifier that checks digests and no signatures. It finds damage, not forgery; its best status is
     * {@link Status#INTACT}.
     */
    public static RpmVerifier digestsOnly() {
        return new RpmVerifier(null, VerifyPolicy.defaults());
    }

    /** Returns this verifier under another policy. */
    public RpmVerifier withPolicy(VerifyPolicy policy) {
        return new RpmVerifier(keyring, policy);
    }

    /**
     * Verifies a file. To use its content afterwards, prefer {@link #verify(RpmFile)}: the path could name another file
     * by then.
     */
    public Verification verify(Path file) throws IOException {
        try (RpmFile rpm = RpmFile.open(file, TagSelector.ALL, policy.limits)) {
            return verify(rpm);
        } catch (RpmFormatException e) {
            return unreadable(file.toString(), e);
        }
    }

    /** Verifies the package that a stream holds, reading to its end. The stream stays open. */
    public Verification verify(InputStream in) throws IOException {
        try {
            return verify(RpmFile.read(in, "<stream>", TagSelector.ALL, policy.limits));
        } catch (RpmFormatException e) {
            return unreadable("<stream>", e);
        }
    }

    /**
     * Verifies an open package, and leaves it open. Unless it comes from a stream, which this uses up, its payload can
     * be read afterwards. The policy's limits on the headers, the payload and the decoder apply as in
     * {@link #verify(Path)}, but the headers are already in memory by now. The limits on downloading are those that the
     * package was opened with.
     *
     * @throws IllegalStateException if it was opened with a selector, is closed, or comes from a stream that was
     *     already read
     */
    public Verification verify(RpmFile rpm) throws IOException {
        return BouncyCastle.call(rpm.location(), () -> verifyOpen(rpm));
    }

    private Verification verifyOpen(RpmFile rpm) throws IOException {
        ByteBuffer header = rpm.header().bytes();
        try {
            long headerBytes = rpm.payloadOffset() - LEAD_BYTES;
            if (headerBytes > policy.limits.headerBytes())
                throw new RpmLimitException(
                        rpm.location(),
                        LEAD_BYTES,
                        "the headers declare " + headerBytes + " bytes",
                        policy.limits.headerBytes(),
                        "withHeaderBytes");
            SharedDigests shared = new SharedDigests();
            SignatureChecks signatures = new SignatureChecks(keyring, policy, shared);
            signatures.planAll(rpm);
            List<Supplier<Check>> digests = DigestChecks.plan(rpm, shared, policy.has(VerifyPolicy.Switch.DECOMPRESS));
            shared.feedHeader(header);
            shared.feedPayload(rpm, policy.limits);
            Verdict verdict = new Verdict(
                    rpm.location(),
                    Stream.concat(digests.stream(), signatures.planned.stream())
                            .map(Supplier::get)
                            .toList(),
                    policy);
            Verification result = keyring == null ? verdict.ofDigests() : verdict.ofSignatures();
            return result.status() == Status.CORRUPT
                    ? DeclaredSize.mismatch(rpm, shared.payloadSize())
                            .map(result::withReason)
                            .orElse(result)
                    : result;
        } catch (RpmFormatException e) {
            return unreadable(rpm.location(), e);
        } catch (UncheckedIOException e) {
            return unreadable(rpm.location(), Failures.unwrap(e));
        }
    }

    /**
     * Verifies files in parallel, and returns the results in their order. A file that cannot be read is
     * {@link Status#CORRUPT}, with an {@link Verification#error()} that tells it from one with wrong bytes. A failure
     * of the host gives {@link Status#UNTRUSTED}, with an {@link RpmHostException} as the error.
     * {@link VerifyPolicy#withLimits} can limit the threads.
     *
     * @throws UncheckedIOException around an {@link InterruptedIOException}, if the thread is interrupted
     */
    public List<Verification> verifyAll(List<Path> files) {
        return verifyAll(files, result -> {});
    }

    /**
     * Verifies as {@link #verifyAll(List)} does, and tells a listener of each result as it comes, one call at a time.
     */
    public List<Verification> verifyAll(List<Path> files, Consumer<? super Verification> listener) {
        Object turn = new Object();
        return Parallel.map(List.copyOf(files), Parallel.threads(policy.limits), file -> {
            Verification result;
            try {
                result = verify(file);
            } catch (IOException e) {
                Failures.abortIfInterrupted();
                result = unreadable(file.toString(), e);
            }
            synchronized (turn) {
                listener.accept(result);
            }
            return result;
        });
    }

    /**
     * Verifies any file against a detached signature, armoured or binary, such as {@code repomd.xml.asc}.
     *
     * @throws IllegalStateException if this verifier checks digests only
     */
    public Verification verifyDetached(Path data, Path signature) throws IOException {
        try (InputStream content = Files.newInputStream(data);
                InputStream packets = Files.newInputStream(signature)) {
            return verifyDetached(data.toString(), content, packets);
        }
    }

    /**
     * Verifies as {@link #verifyDetached(Path, Path)} does, with a name for the result. Both streams are read to their
     * ends and stay open.
     */
    public Verification verifyDetached(String name, InputStream data, InputStream signature) throws IOException {
        if (keyring == null)
            throw new IllegalStateException("a detached signature needs a keyring; use RpmVerifier.of");
        return BouncyCastle.call(name, () -> verifyDetached(keyring, name, data, signature));
    }

    private Verification verifyDetached(Keyring keyring, String name, InputStream data, InputStream signature)
            throws IOException {
        List<String> problems = new ArrayList<>();
        List<Packets.Raw> packets;
        try {
            packets = Packets.ofFile(
                            TextFiles.readAtMost(signature, "its signature", KeyLoader.MAX_FILE), problems::add)
                    .blocks()
                    .stream()
                    .flatMap(List::stream)
                    .toList();
        } catch (RpmFormatException e) {
            return unreadable(name, e);
        }
        if (packets.isEmpty()) problems.add("it holds no OpenPGP signature");
        if (packets.size() > SignatureChecks.MAX_SIGNATURES)
            problems.add("it holds more than " + SignatureChecks.MAX_SIGNATURES + " signatures");
        if (!problems.isEmpty())
            return new Verification(
                    name, Status.CORRUPT, "the signature file is unusable: " + problems.get(0), null, List.of());
        SharedDigests shared = new SharedDigests();
        SignatureChecks signatures = new SignatureChecks(keyring, policy, shared);
        packets.forEach(packet -> signatures.plan(Check.Scope.PAYLOAD, packet));
        shared.feedDetached(data);
        return new Verdict(name, signatures.planned.stream().map(Supplier::get).toList(), policy).ofDetached();
    }

    /**
     * Verifies as {@link #verifyDetached(Path, Path)} does, for callers that only go on with trusted data. It fits
     * {@code Repository.Loader.requireSignature} as a method reference.
     *
     * @throws RpmFormatException with the status and the reason, unless the status is {@link Status#VERIFIED}
     */
    public void requireDetached(String name, byte[] data, byte[] signature) throws IOException {
        Verification result = verifyDetached(name, new ByteArrayInputStream(data), new ByteArrayInputStream(signature));
        if (!result.isVerified())
            throw new RpmFormatException(
                    name, "its signature is not accepted: " + result.reason().orElseThrow());
    }

    private static Verification unreadable(String location, IOException e) {
        String message = Failures.describe(e);
        String reason = message.startsWith(location)
                ? message.substring(location.length()).replaceFirst("^:? ", "")
                : message;
        return new Verification(location, reason, e);
    }

    /**
     * Returns if a package file is verified or, for {@link #digestsOnly()}, intact. It fits
     * {@code Downloads.requireSignature} in rpm-repo.
     *
     * @throws RpmFormatException with the reason, if it is not
     */
    public void require(Path file) throws IOException {
        requireAccepted(verify(file));
    }

    /**
     * Returns if an open package is verified or, for {@link #digestsOnly()}, intact, and leaves it open. It fits
     * {@code RpmExtractor.withCheck}.
     *
     * @throws RpmFormatException with the reason, if it is not
     * @since 1.2
     */
    public void requirePackage(RpmFile rpm) throws IOException {
        requireAccepted(verify(rpm));
    }

    private static void requireAccepted(Verification verdict) throws IOException {
        if (verdict.error().orElse(null) instanceof RpmLimitException limit) throw limit;
        if (!verdict.isVerified() && verdict.status() != Status.INTACT)
            throw new RpmFormatException(
                    verdict.location(), verdict.reason().orElse(verdict.status().toString()));
    }
}
