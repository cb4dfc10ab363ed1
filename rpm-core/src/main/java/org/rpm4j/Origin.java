package org.rpm4j;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.rpm4j.header.Headers;
import org.rpm4j.internal.http.Download;
import org.rpm4j.internal.io.BlockStream;
import org.rpm4j.internal.io.Channels;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.TemporaryFiles;

/** Where the bytes of an open package come from. */
sealed interface Origin extends Closeable {
    /** Returns the bytes after the headers. Closing the stream leaves the origin open. */
    InputStream payload() throws IOException;

    /** Returns the whole file. */
    InputStream whole() throws IOException;

    OptionalLong size() throws IOException;

    record OfChannel(SeekableByteChannel channel, long payloadOffset) implements Origin {
        @Override
        public InputStream payload() {
            return Channels.stream(channel, payloadOffset);
        }

        @Override
        public InputStream whole() {
            return Channels.stream(channel, 0);
        }

        @Override
        public OptionalLong size() throws IOException {
            return OptionalLong.of(channel.size());
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }

    /**
     * An entry of a zip file system, whose channels would hold the whole entry in memory. Each reader gets a stream of
     * its own.
     */
    record OfZipEntry(Path entry, long payloadOffset, long length, Set<InputStream> open) implements Origin {
        OfZipEntry(Path entry, long payloadOffset) throws IOException {
            this(entry, payloadOffset, Files.size(entry), ConcurrentHashMap.newKeySet());
        }

        @Override
        public InputStream payload() throws IOException {
            InputStream in = whole();
            in.skipNBytes(payloadOffset);
            return in;
        }

        @Override
        public InputStream whole() throws IOException {
            // An interrupted read would close the zip file for all its users.
            Failures.checkInterrupt();
            InputStream in = Files.newInputStream(entry);
            open.add(in);
            return new BlockStream() {
                @Override
                protected int fill(byte[] bytes, int offset, int length) throws IOException {
                    Failures.checkInterrupt();
                    return in.read(bytes, offset, length);
                }

                @Override
                public void close() throws IOException {
                    open.remove(in);
                    in.close();
                }
            };
        }

        @Override
        public OptionalLong size() {
            return OptionalLong.of(length);
        }

        @Override
        public void close() throws IOException {
            for (InputStream in : open) in.close();
        }
    }

    record OfBuffer(ByteBuffer buffer, int payloadOffset) implements Origin {
        @Override
        public InputStream payload() {
            return Channels.stream(buffer.duplicate().position(payloadOffset));
        }

        @Override
        public InputStream whole() {
            return Channels.stream(buffer);
        }

        @Override
        public OptionalLong size() {
            return OptionalLong.of(buffer.limit());
        }

        @Override
        public void close() {}
    }

    /** The caller's stream, which can be read once. */
    record OfStream(Headers headers, InputStream in, AtomicBoolean taken) implements Origin {
        @Override
        public InputStream payload() {
            if (taken.getAndSet(true)) {
                throw new IllegalStateException(headers.location()
                        + " comes from a stream, so its payload can be read only once; save"
                        + " it to a file and open that");
            }
            return new BlockStream() {
                @Override
                protected int fill(byte[] bytes, int offset, int length) throws IOException {
                    return in.read(bytes, offset, length);
                }
            };
        }

        @Override
        public InputStream whole() {
            return new SequenceInputStream(Channels.stream(headers.bytes()), payload());
        }

        @Override
        public OptionalLong size() {
            return OptionalLong.empty();
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }

    /** A response whose payload is saved to a temporary file on first use, so that every pass sees the same bytes. */
    final class OfDownload implements Origin {
        private final Headers headers;
        private final Download download;
        private @Nullable SeekableByteChannel saved;
        private @Nullable Path temporary;

        OfDownload(Headers headers, Download download) {
            this.headers = headers;
            this.download = download;
        }

        @Override
        public synchronized InputStream payload() throws IOException {
            if (saved == null) {
                if (temporary == null) temporary = TemporaryFiles.create(headers.location(), ".payload");
                // Appending lets another reader go on where an interrupted one stopped.
                try (OutputStream out = TemporaryFiles.append(temporary, headers.location())) {
                    byte[] block = new byte[1 << 16];
                    for (int count = 0; count >= 0; count = download.read(block)) {
                        out.write(block, 0, count);
                        Failures.checkInterrupt();
                    }
                }
                saved = Channels.open(temporary);
                // Where an open file can be deleted, not even a killed process leaves it behind.
                if (temporary.toFile().delete()) temporary = null;
            }
            return Channels.stream(saved, 0);
        }

        @Override
        public InputStream whole() throws IOException {
            return new SequenceInputStream(Channels.stream(headers.bytes()), payload());
        }

        @Override
        public OptionalLong size() {
            return download.length() < 0 ? OptionalLong.empty() : OptionalLong.of(download.length());
        }

        @Override
        public synchronized void close() throws IOException {
            download.close();
            if (saved != null) saved.close();
            if (temporary != null) Files.deleteIfExists(temporary);
        }
    }
}
