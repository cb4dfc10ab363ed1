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
import org.rpm4j.header.Headers;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.metadata.RpmMetadata;

/**
 * Verifies the digests and OpenPGP signatures of packages, like {@code rpmkeys --checksig}.
 *
 * <pre>{@code
 * RpmVerifier verifier = RpmVerifier.of(Keyring.load(Path.of("RPM-GPG-KEY-example")));
 * Verification result = verifier.verify(Path.of("hello.rpm"));
 * if (!result.isVerified()) {
 *     System.err.println(result.status() + ": " + result.reason().orElseThrow());
 * }
 * }</pre>
 *
 * <p>The {@code verify} methods do not throw for a corrupt or untrusted package, so always check the returned
 * {@link Verification}. They throw {@link IOException} only for a read error, a problem with the JVM or machine, or an
 * interrupt. Use {@link #require(Path)} to get an exception for a rejected package.
 *
 * <p>All digests and signatures are checked in a single pass, in constant memory apart from the headers. Verifiers are
 * immutable and thread-safe.
 */
public final class RpmVerifier {
    private static final int LEAD_BYTES = 96;

    private final @Nullable Keyring keyring;
    private final VerifyPolicy policy;

    private RpmVerifier(@Nullable Keyring keyring, VerifyPolicy policy) {
        this.keyring = keyring;
        this.policy = requireNonNull(policy);
    }

    /**
     * Returns a verifier that trusts the given keys and uses the {@linkplain VerifyPolicy#defaults() default policy}.
     */
    public static RpmVerifier of(Keyring keyring) {
        return new RpmVerifier(requireNonNull(keyring), VerifyPolicy.defaults());
    }

    /**
     * Returns a verifier that checks digests but not signatures. It detects corruption but not tampering. A good
     * package gets {@link Status#INTACT}, for which {@link Verification#isVerified()} is false.
     */
    public static RpmVerifier digestsOnly() {
        return new RpmVerifier(null, VerifyPolicy.defaults());
    }

    /** Returns a copy of this verifier that uses the given policy. This verifier is unchanged. */
    public RpmVerifier withPolicy(VerifyPolicy policy) {
        return new RpmVerifier(keyring, policy);
    }

    /**
     * Verifies a package file. If you will read the package afterwards, use {@link #verify(RpmFile)} instead, because
     * the file at this path could be replaced in between.
     *
     * @return the result, which is {@link Status#CORRUPT} for a malformed package
     * @throws IOException if the file cannot be read
     */
    public Verification verify(Path file) throws IOException {
        try (RpmFile rpm = RpmFile.open(file, TagSelector.ALL, policy.limits)) {
            return verify(rpm);
        } catch (RpmFormatException e) {
            return unreadable(file.toString(), e);
        }
    }

    /**
     * Verifies a package from a stream, reading to its end. The stream is left open.
     *
     * @return the result, which is {@link Status#CORRUPT} for a malformed package
     * @throws IOException if the stream cannot be read
     */
    public Verification verify(InputStream in) throws IOException {
        try {
            return verify(RpmFile.read(in, "<stream>", TagSelector.ALL, policy.limits));
        } catch (RpmFormatException e) {
            return unreadable("<stream>", e);
        }
    }

    /**
     * Verifies an open package and leaves it open. Its payload can be read afterwards, unless the package comes from a
     * stream, which this method consumes.
     *
     * <p>The policy's limits on header size, payload size and decoder memory apply, although the headers are already in
     * memory. The download limits are those that the package was opened with.
     *
     * @throws IllegalStateException if the package was opened with a selector that omits tags, is closed, or comes from
     *     a stream that was already read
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
            List<Supplier<Check>> digests = DigestChecks.plan(rpm, shared, policy.has(VerifyPolicy.Option.DECOMPRESS));
            shared.feedHeader(header);
            shared.feedPayload(rpm, policy.limits);
            StatusEvaluator verdict = new StatusEvaluator(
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
     * Verifies package files in parallel. Use {@link VerifyPolicy#withLimits} to limit the number of threads.
     *
     * <p>An unreadable file gets {@link Status#CORRUPT}; {@link Verification#error()} distinguishes it from a file with
     * bad content. A problem with the JVM or machine gives {@link Status#UNTRUSTED}, with an {@link RpmHostException}
     * as the error.
     *
     * @return one result for each file, in input order
     * @throws UncheckedIOException wrapping an {@link InterruptedIOException}, if the thread is interrupted
     */
    public List<Verification> verifyAll(List<Path> files) {
        return verifyAll(files, result -> {});
    }

    /**
     * Verifies package files in parallel, and reports each result to a listener as soon as it is available.
     *
     * @param listener called in completion order, possibly on different threads, but never concurrently
     * @return one result for each file, in input order
     * @throws UncheckedIOException wrapping an {@link InterruptedIOException}, if the thread is interrupted
     * @see #verifyAll(List)
     */
    public List<Verification> verifyAll(List<Path> files, Consumer<? super Verification> listener) {
        Object listenerLock = new Object();
        return Parallel.map(List.copyOf(files), Parallel.threads(policy.limits), file -> {
            Verification result;
            try {
                result = verify(file);
            } catch (IOException e) {
                Failures.abortIfInterrupted();
                result = unreadable(file.toString(), e);
            }
            synchronized (listenerLock) {
                listener.accept(result);
            }
            return result;
        });
    }

    /**
     * Verifies any file against a detached OpenPGP signature.
     *
     * @param data the signed file, such as {@code repomd.xml}
     * @param signature the ASCII-armoured or binary signature, such as {@code repomd.xml.asc}
     * @throws IllegalStateException if this verifier checks digests only
     */
    public Verification verifyDetached(Path data, Path signature) throws IOException {
        try (InputStream content = Files.newInputStream(data);
                InputStream packets = Files.newInputStream(signature)) {
            return verifyDetached(data.toString(), content, packets);
        }
    }

    /**
     * Verifies a stream against a detached OpenPGP signature. Both streams are consumed and left open.
     *
     * @param name the name to report as {@link Verification#location()}
     * @param data the signed data
     * @param signature the ASCII-armoured or binary signature
     * @throws IllegalStateException if this verifier checks digests only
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
        return new StatusEvaluator(
                        name, signatures.planned.stream().map(Supplier::get).toList(), policy)
                .ofDetached();
    }

    /**
     * Verifies data against a detached OpenPGP signature, and throws unless the status is {@link Status#VERIFIED}. Pass
     * {@code verifier::requireDetached} to {@code Repository.Loader.requireSignature} to verify repository metadata.
     *
     * @param name the name of the data, for error messages
     * @throws RpmFormatException if the signature is rejected; the message gives the reason
     * @throws IllegalStateException if this verifier checks digests only
     */
    public void requireDetached(String name, byte[] data, byte[] signature) throws IOException {
        Verification result = verifyDetached(name, new ByteArrayInputStream(data), new ByteArrayInputStream(signature));
        if (!result.isVerified())
            throw new RpmFormatException(
                    name, "its signature is not accepted: " + result.reason().orElseThrow());
    }

    /**
     * Verifies the header signature of an installed package. This shows that the record's name, version, dependencies
     * and file digests are those that were signed. It does not read the installed files.
     * {@code InstalledSystem.verifyHeaders} calls this for a whole system.
     *
     * @param record a header blob from an rpm database
     * @throws IllegalStateException if this verifier has no keyring
     * @since 1.2
     */
    public Verification verifyRecord(String name, ByteBuffer record) throws IOException {
        Keyring keys = keyring;
        if (keys == null) throw new IllegalStateException("a header signature needs a keyring; use RpmVerifier.of");
        try {
            RpmMetadata rpm = new RpmMetadata(Headers.ofSignedRecord(record, name, policy.limits));
            return BouncyCastle.call(name, () -> {
                SharedDigests shared = new SharedDigests();
                SignatureChecks signatures = new SignatureChecks(keys, policy, shared);
                signatures.planAll(rpm);
                shared.feedHeader(rpm.header().bytes());
                return new StatusEvaluator(
                                name,
                                signatures.planned.stream().map(Supplier::get).toList(),
                                policy)
                        .ofHeader();
            });
        } catch (RpmFormatException e) {
            return unreadable(name, e);
        } catch (UncheckedIOException e) {
            return unreadable(name, Failures.unwrap(e));
        }
    }

    private static Verification unreadable(String location, IOException e) {
        String message = Failures.describe(e);
        String reason = message.startsWith(location)
                ? message.substring(location.length()).replaceFirst("^:? ", "")
                : message;
        return new Verification(location, reason, e);
    }

    /**
     * Verifies a package file, and throws unless the status is {@link Status#VERIFIED} or, for {@link #digestsOnly()},
     * {@link Status#INTACT}. Pass {@code verifier::require} to {@code Downloads.requireSignature} in rpm-repo to verify
     * downloads.
     *
     * @throws RpmFormatException if the package is rejected; the message gives the reason
     * @since 1.1
     */
    public void require(Path file) throws IOException {
        requireAccepted(verify(file));
    }

    /**
     * Verifies an open package, and throws unless the status is {@link Status#VERIFIED} or, for {@link #digestsOnly()},
     * {@link Status#INTACT}. The package is left open. Pass {@code verifier::requirePackage} to
     * {@code RpmExtractor.withCheck} to verify before extracting.
     *
     * @throws RpmFormatException if the package is rejected; the message gives the reason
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
