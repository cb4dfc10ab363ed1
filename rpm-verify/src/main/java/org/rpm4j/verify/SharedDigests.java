package org.rpm4j.verify;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.bouncycastle.openpgp.PGPSignature;
import org.rpm4j.RpmFile;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.codec.Decompressor;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.BlockStream;
import org.rpm4j.internal.io.Channels;
import org.rpm4j.internal.io.Failures;

/**
 * Computes all digests for one verification in a single pass over the data. Checks that need the same digest share it.
 */
final class SharedDigests {
    /** Allowance for archive overhead beyond the file contents: trailing padding, and each entry's header and name. */
    private static final int ARCHIVE_SLACK = 1 << 20;

    private static final int ENTRY_SLACK = 8 << 10;

    private final byte[] block = new byte[64 << 10];
    private final List<RunningDigest> running = new ArrayList<>();
    private long payloadSize;

    /** Identifies the input and algorithm of a digest. If {@code text} is set, line endings are normalised to CR LF. */
    private record DigestKey(Check.Scope scope, String algorithm, ByteBuffer salt, boolean text) {
        /**
         * Compares all components, in place of {@code equals}. A record's generated equals bootstraps through
         * invokedynamic on its first call, which takes longer than hashing a small package.
         */
        boolean isSame(DigestKey other) {
            return scope == other.scope
                    && algorithm.equals(other.algorithm)
                    && salt.equals(other.salt)
                    && text == other.text;
        }
    }

    private static final class RunningDigest {
        final DigestKey subject;
        final MessageDigest digest;
        private byte previous;

        RunningDigest(DigestKey subject, MessageDigest digest) {
            this.subject = subject;
            this.digest = digest;
            digest.update(subject.salt().duplicate());
        }

        void update(byte[] bytes, int offset, int length) {
            int start = offset;
            for (int i = offset; subject.text() && i < offset + length; previous = bytes[i++]) {
                if (bytes[i] != '\n' || previous == '\r') continue;
                digest.update(bytes, start, i - start);
                digest.update((byte) '\r');
                start = i;
            }
            digest.update(bytes, start, offset + length - start);
        }

        /**
         * Clones the digest state, or returns empty if the provider cannot. With such hardware and FIPS providers, each
         * check gets its own digest.
         */
        Optional<MessageDigest> copy() {
            try {
                return Optional.of((MessageDigest) digest.clone());
            } catch (CloneNotSupportedException e) {
                return Optional.empty();
            }
        }
    }

    /**
     * Registers the digest that a signature signs. Call the supplier once, after the data has been hashed. Returns
     * empty if the JVM lacks the algorithm.
     */
    Optional<Supplier<byte[]>> registerFor(Check.Scope scope, ParsedSignature signature) {
        boolean text = signature.type == PGPSignature.CANONICAL_TEXT_DOCUMENT;
        return register(new DigestKey(scope, signature.hash, ByteBuffer.wrap(signature.salt), text), signature.trailer);
    }

    /**
     * Registers an unsalted digest. Call the supplier once, after the data has been hashed, to get it in hexadecimal.
     * Returns empty if the JVM lacks the algorithm.
     */
    Optional<Supplier<String>> registerHex(Check.Scope scope, String algorithm) {
        return register(new DigestKey(scope, algorithm, ByteBuffer.allocate(0), false), new byte[0])
                .map(digest -> () -> HexFormat.of().formatHex(digest.get()));
    }

    private Optional<Supplier<byte[]>> register(DigestKey subject, byte[] suffix) {
        return running.stream()
                .filter(started ->
                        started.subject.isSame(subject) && started.copy().isPresent())
                .findFirst()
                .or(() -> Hashes.find(subject.algorithm()).map(digest -> {
                    running.add(new RunningDigest(subject, digest));
                    return running.get(running.size() - 1);
                }))
                .map(shared -> () -> shared.copy().orElse(shared.digest).digest(suffix));
    }

    /** Returns the number of stored payload bytes that have been hashed. */
    long payloadSize() {
        return payloadSize;
    }

    void feedHeader(ByteBuffer header) throws IOException {
        drain(tee(Channels.stream(header), Check.Scope.HEADER, Check.Scope.HEADER_AND_PAYLOAD), Long.MAX_VALUE);
    }

    void feedDetached(InputStream data) throws IOException {
        drain(tee(data, Check.Scope.PAYLOAD), Long.MAX_VALUE);
    }

    /** Hashes a package's payload, and also decompresses it if a digest of the uncompressed form was registered. */
    void feedPayload(RpmFile rpm, Limits limits) throws IOException {
        try (InputStream raw = rpm.rawPayload()) {
            InputStream stored = tee(raw, Check.Scope.PAYLOAD, Check.Scope.HEADER_AND_PAYLOAD);
            try {
                if (running.stream().anyMatch(one -> one.subject.scope() == Check.Scope.UNCOMPRESSED_PAYLOAD))
                    feedUncompressed(rpm, stored, limits);
            } catch (RpmLimitException e) {
                throw e;
            } catch (RpmFormatException damaged) {
                drain(stored, Long.MAX_VALUE);
                throw DeclaredSize.mismatch(rpm, payloadSize)
                        .map(cause -> new RpmFormatException(rpm.location(), cause))
                        .orElse(damaged);
            }
            drain(stored, Long.MAX_VALUE);
        }
    }

    private void feedUncompressed(RpmFile rpm, InputStream stored, Limits limits) throws IOException {
        double declared = ARCHIVE_SLACK
                + rpm.files().stream()
                        .mapToDouble(file -> (double) file.size() + ENTRY_SLACK)
                        .sum();
        try (Decompressor plain = new Decompressor(stored, rpm.location(), rpm.payloadOffset(), limits)) {
            long size = drain(
                    tee(plain, Check.Scope.UNCOMPRESSED_PAYLOAD), Math.min((long) declared, limits.payloadBytes()));
            if (size > declared)
                throw new RpmFormatException(
                        rpm.location(),
                        plain.offset(),
                        "the payload decompresses to more than its header accounts for");
            if (size > limits.payloadBytes())
                throw new RpmLimitException(
                        rpm.location(),
                        plain.offset(),
                        "the payload has reached " + size + " bytes",
                        limits.payloadBytes(),
                        "withPayloadBytes");
        }
    }

    /** Wraps a stream so that the bytes read from it update the digests of the given scopes. */
    private InputStream tee(InputStream in, Check.Scope... scopes) {
        List<RunningDigest> fed = running.stream()
                .filter(one -> List.of(scopes).contains(one.subject.scope()))
                .toList();
        return new BlockStream() {
            @Override
            protected int fill(byte[] bytes, int offset, int length) throws IOException {
                Failures.checkInterrupt();
                int count = in.read(bytes, offset, length);
                if (count <= 0) return count;
                for (RunningDigest one : fed) one.update(bytes, offset, count);
                if (scopes[0] == Check.Scope.PAYLOAD) payloadSize += count;
                return count;
            }
        };
    }

    /** Reads to the end, or until more than {@code maxBytes} bytes have been read, and returns the count. */
    private long drain(InputStream in, long maxBytes) throws IOException {
        long total = 0;
        for (int count = 0; count >= 0 && total <= maxBytes; total += Math.max(count, 0)) count = in.read(block);
        return total;
    }
}
