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
import org.rpm4j.internal.BlockStream;
import org.rpm4j.internal.Channels;
import org.rpm4j.internal.Hashes;

/** The digests that one verification needs. Checks that need the same digest share it, and the data is read once. */
final class Pass {
    private static final int BLOCK = 64 << 10;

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
        drain(tee(Channels.stream(header), Check.Scope.HEADER, Check.Scope.HEADER_AND_PAYLOAD));
    }

    void feedPayload(InputStream payload) throws IOException {
        drain(tee(payload, Check.Scope.PAYLOAD, Check.Scope.HEADER_AND_PAYLOAD));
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

    private static void drain(InputStream in) throws IOException {
        byte[] block = new byte[BLOCK];
        int count = 0;
        while (count >= 0) count = in.read(block);
    }
}
