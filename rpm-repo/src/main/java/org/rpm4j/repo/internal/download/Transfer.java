package org.rpm4j.repo.internal.download;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.OptionalLong;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.http.Download;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.FileLocks;
import org.rpm4j.repo.internal.fetch.LoadOptions;
import org.rpm4j.repo.internal.fetch.MirrorPool;

/**
 * Downloads one file into a directory. The data stays in a hidden .part file until it has passed every check, and a
 * truncated download is resumed.
 */
public record Transfer(PinnedFile file, Path target, MirrorPool mirrors, LoadOptions.Progress progress, Check check) {
    @FunctionalInterface
    public interface Check {
        void check(Path file) throws IOException;
    }

    public Path run() throws IOException {

        if (Files.isRegularFile(target) && isIntact(target)) {
            verifySignature(target, target.toString());
            return target;
        }
        Path part = target.resolveSibling("." + file.name() + ".part");
        String source = null;
        try (FileChannel channel = FileChannel.open(
                part, StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
            if (!FileLocks.tryLock(channel))
                throw new FileSystemException(target.toString(), null, "another download is writing this file");
            try {
                source = fetchFromAny(channel, part);
                channel.force(false);
                verifySignature(part, source);
                Files.move(part, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                discardUnlessResumable(part, source != null);
            }
        }
        return target;
    }

    private static void discardUnlessResumable(Path part, boolean complete) throws IOException {
        if (Files.exists(part) && (complete || Files.size(part) == 0)) Files.delete(part);
    }

    private String fetchFromAny(FileChannel channel, Path part) throws IOException {
        return mirrors.fetch(
                        file.sources().all(),
                        file.sources()::mirrorOf,
                        file.origin().http().attempts(),
                        url -> {
                            if (channel.size() == 0 || !isIntact(part)) fetch(url, channel, part);
                            return Optional.of(url);
                        })
                .orElseThrow();
    }

    private void fetch(String url, FileChannel channel, Path part) throws IOException {
        // Some servers, such as S3, read a plus sign as a space.
        URI uri = file.origin().withSecrets(Urls.parse(url.replace("+", "%2B")));
        long from = channel.size() < file.size() ? channel.size() : 0;
        try (InputStream in = Urls.isFile(uri)
                ? Files.newInputStream(Urls.toPath(uri))
                : Download.start(uri, file.origin().http(), from)) {
            if (!(in instanceof Download download && download.isResumed())) from = 0;
            channel.truncate(from).position(from);
            copy(in, channel, url);
        }
        try {
            Checksum.openChecked(part, url, file.digest()).close();
        } catch (Checksum.Mismatch mismatch) {
            channel.truncate(0);
            if (from == 0) throw mismatch;
            fetch(url, channel, part);
        }
    }

    private void copy(InputStream in, FileChannel channel, String url) throws IOException {
        OptionalLong total = file.size() < 0 ? OptionalLong.empty() : OptionalLong.of(file.size());
        long maxBytes = total.orElse(file.origin().http().limits().downloadBytes());
        byte[] block = new byte[1 << 16];
        for (int count = in.read(block); count >= 0; count = in.read(block)) {
            if (channel.position() + count > maxBytes) {
                channel.truncate(0);
                throw new RpmFormatException(
                        url, "the file is larger than the " + maxBytes + " bytes that are expected");
            }
            for (ByteBuffer bytes = ByteBuffer.wrap(block, 0, count); bytes.hasRemaining(); ) channel.write(bytes);
            progress.update(url, channel.position(), total);
        }
    }

    private boolean isIntact(Path candidate) throws IOException {
        if (file.size() >= 0 && Files.size(candidate) != file.size()) return false;
        try {
            Checksum.openChecked(candidate, file.name(), file.digest()).close();
            return true;
        } catch (Checksum.Mismatch other) {
            return false;
        }
    }

    private void verifySignature(Path candidate, String name) throws IOException {
        try {
            check.check(candidate);
        } catch (RpmFormatException e) {
            throw new RpmFormatException(name, e.reason());
        }
    }
}
