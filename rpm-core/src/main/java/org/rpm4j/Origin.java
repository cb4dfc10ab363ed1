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

/** The source of an open package's bytes: a channel, a zip entry, a buffer, a stream or a download. */
sealed interface Origin extends Closeable {
    /** Returns the bytes after the headers. Closing the stream leaves this source open. */
    InputStream payload() throws IOException;

    /** Returns a stream of the whole package file, from the lead on. */
    InputStream wholeFile() throws IOException;

    OptionalLong size() throws IOException;

    record OfChannel(SeekableByteChannel channel, long payloadOffset) implements Origin {
        @Override
        public InputStream payload() {
            return Channels.stream(channel, payloadOffset);
        }

        @Override
        public InputStream wholeFile() {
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
     * An entry of a zip file system. A channel would load the whole entry into memory, so each reader gets its own
     * stream instead.
     */
    record OfZipEntry(Path entry, long payloadOffset, long length, Set<InputStream> open) implements Origin {
        OfZipEntry(Path entry, long payloadOffset) throws IOException {
            this(entry, payloadOffset, Files.size(entry), ConcurrentHashMap.newKeySet());
        }

        @Override
        public InputStream payload() throws IOException {
            InputStream in = wholeFile();
            in.skipNBytes(payloadOffset);
            return in;
        }

        @Override
        public InputStream wholeFile() throws IOException {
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
        public InputStream wholeFile() {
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
    record OfStream(Headers headers, InputStream in, AtomicBoolean consumed) implements Origin {
        @Override
        public InputStream payload() {
            if (consumed.getAndSet(true)) {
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
        public InputStream wholeFile() {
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
                // Appending lets another reader resume where an interrupted one stopped.
                try (OutputStream out = TemporaryFiles.append(temporary, headers.location())) {
                    byte[] block = new byte[1 << 16];
                    for (int count = 0; count >= 0; count = download.read(block)) {
                        out.write(block, 0, count);
                        Failures.checkInterrupt();
                    }
                }
                saved = Channels.open(temporary);
                // Delete the open file now, where the OS allows it, so that a killed process cannot leak it.
                if (temporary.toFile().delete()) temporary = null;
            }
            return Channels.stream(saved, 0);
        }

        @Override
        public InputStream wholeFile() throws IOException {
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
