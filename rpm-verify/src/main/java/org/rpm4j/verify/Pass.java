package org.rpm4j.verify;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.rpm4j.RpmFile;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.BlockStream;
import org.rpm4j.internal.Channels;
import org.rpm4j.internal.Decompressor;
import org.rpm4j.internal.Hashes;

/** The digests that one verification needs. Checks that need the same digest share it, and the data is read once. */
final class Pass {
    /** What an archive may hold beyond its files: padding at the end, and each entry's head and name. */
    private static final int ARCHIVE_SLACK = 1 << 20;

    private static final int ENTRY_SLACK = 8 << 10;

    private final byte[] block = new byte[64 << 10];

    private final Map<Key, MessageDigest> digests = new LinkedHashMap<>();

    private record Key(Check.Scope scope, String algorithm, ByteBuffer salt) {}

    /** Asks for a digest. The result gives it, with a suffix hashed last, once the data has been fed. */
    UnaryOperator<byte[]> want(Check.Scope scope, String algorithm, byte[] salt) {
        MessageDigest digest = digests.computeIfAbsent(new Key(scope, algorithm, ByteBuffer.wrap(salt)), key -> {
            MessageDigest started = Hashes.start(algorithm);
            started.update(salt);
            return started;
        });
        return suffix -> {
            try {
                return ((MessageDigest) digest.clone()).digest(suffix);
            } catch (CloneNotSupportedException e) {
                throw new IllegalStateException("this JVM's " + algorithm + " digest cannot be copied", e);
            }
        };
    }

    Supplier<String> wantHex(Check.Scope scope, String algorithm) {
        UnaryOperator<byte[]> digest = want(scope, algorithm, new byte[0]);
        return () -> HexFormat.of().formatHex(digest.apply(new byte[0]));
    }

    void feedHeader(ByteBuffer header) throws IOException {
        drain(tee(Channels.stream(header), Check.Scope.HEADER, Check.Scope.HEADER_AND_PAYLOAD), Long.MAX_VALUE);
    }

    void feedDetached(InputStream data) throws IOException {
        drain(tee(data, Check.Scope.PAYLOAD), Long.MAX_VALUE);
    }

    /** Feeds a package's payload, and decompresses it on the way if a digest needs that. */
    void feedPayload(RpmFile rpm, Limits limits) throws IOException {
        InputStream stored = tee(rpm.rawPayload(), Check.Scope.PAYLOAD, Check.Scope.HEADER_AND_PAYLOAD);
        if (digests.keySet().stream().anyMatch(key -> key.scope() == Check.Scope.UNCOMPRESSED_PAYLOAD)) {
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
        drain(stored, Long.MAX_VALUE);
    }

    /** Returns a stream that feeds what is read through it to the digests of the given scopes. */
    private InputStream tee(InputStream in, Check.Scope... scopes) {
        List<MessageDigest> fed = digests.entrySet().stream()
                .filter(entry -> List.of(scopes).contains(entry.getKey().scope()))
                .map(Map.Entry::getValue)
                .toList();
        return new BlockStream() {
            @Override
            protected int fill(byte[] bytes, int offset, int length) throws IOException {
                int count = in.read(bytes, offset, length);
                for (int i = 0; i < fed.size() && count > 0; i++) fed.get(i).update(bytes, offset, count);
                return count;
            }
        };
    }

    /** Reads to the end, or until more than {@code most} bytes have come, and returns their count. */
    private long drain(InputStream in, long most) throws IOException {
        long total = 0;
        for (int count = 0; count >= 0 && total <= most; total += Math.max(count, 0)) count = in.read(block);
        return total;
    }
}
