package org.rpm4j.installed.internal.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.rpm4j.input.Limits;
import org.rpm4j.installed.internal.database.Database;
import org.rpm4j.installed.internal.database.DatabaseFile;
import org.rpm4j.installed.internal.database.RecordHandler;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.Failures;

/** The files of a system whose root is a local directory. */
public final class DirectoryFiles implements SystemFiles {
    private final Path root;
    private final Limits limits;
    private final Queue<FileChannel> opened = new ConcurrentLinkedQueue<>();

    public DirectoryFiles(Path root, Limits limits) {
        this.root = root;
        this.limits = limits;
    }

    private Path pathOf(String realPath) {
        return realPath.equals("/") ? root.resolve(".") : root.resolve(realPath.substring(1));
    }

    @Override
    public Optional<FileStatus> status(String realPath) throws IOException {
        try {
            Path file = pathOf(realPath);
            boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
            Map<String, Object> found = Files.readAttributes(
                    file,
                    unix
                            ? "unix:mode,uid,gid,rdev,size,lastModifiedTime,isSymbolicLink"
                            : "size,lastModifiedTime,isSymbolicLink",
                    LinkOption.NOFOLLOW_LINKS);
            boolean link = Boolean.TRUE.equals(found.get("isSymbolicLink"));
            ToLongFunction<String> number = name -> ((Number) found.getOrDefault(name, 0)).longValue();
            int mode = unix
                    ? (int) number.applyAsLong("mode")
                    : link ? FileStatus.LINK : Files.isDirectory(file) ? FileStatus.DIRECTORY : FileStatus.REGULAR;
            return Optional.of(new FileStatus(
                    mode,
                    number.applyAsLong("size"),
                    ((FileTime) requireNonNull(found.get("lastModifiedTime")))
                            .toInstant()
                            .getEpochSecond(),
                    number.applyAsLong("uid"),
                    number.applyAsLong("gid"),
                    (int) number.applyAsLong("rdev") & 0xffff,
                    link ? Files.readSymbolicLink(file).toString() : ""));
        } catch (AccessDeniedException e) {
            throw e;
        } catch (InvalidPathException e) {
            throw new FileSystemException(realPath, null, "Java cannot encode the name in this locale");
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        } catch (FileSystemException e) {
            if (Files.isDirectory(pathOf(realPath).resolveSibling(""))) throw e;
            return Optional.empty();
        }
    }

    /** Opens the files again, because rpm may have extended or replaced them since they were found. */
    @Override
    public void scan(Database database, RecordHandler records) throws IOException {
        Path path = root.getFileSystem().getPath(database.file().name());
        try (DirectoryFiles current = new DirectoryFiles(path.resolveSibling(""), limits)) {
            String name = "/" + path.getFileName();
            current.database(current.open(name), name).scan(records);
        }
    }

    public Path root() {
        return root;
    }

    @Override
    public List<String> list(String realPath) throws IOException {
        if (!Files.isDirectory(pathOf(realPath), LinkOption.NOFOLLOW_LINKS)) return List.of();
        try (Stream<Path> entries = Files.list(pathOf(realPath))) {
            return entries.map(entry -> String.valueOf(entry.getFileName())).toList();
        }
    }

    @Override
    public DatabaseFile open(String realPath) throws IOException {
        FileChannel channel = FileChannel.open(pathOf(realPath));
        opened.add(channel);
        return new DatabaseFile(pathOf(realPath).toString(), channel, 0, channel.size(), limits);
    }

    @Override
    public Map<DigestRequest, String> digests(Collection<DigestRequest> wanted) {
        Map<DigestRequest, String> digests = new ConcurrentHashMap<>();
        List<DigestRequest> all = List.copyOf(wanted);
        List<Optional<String>> found = Parallel.map(all, Parallel.threads(limits), this::digest);
        for (int i = 0; i < all.size(); i++) {
            if (found.get(i).isPresent()) digests.put(all.get(i), found.get(i).get());
        }
        return digests;
    }

    private Optional<String> digest(DigestRequest file) {
        Failures.abortIfInterrupted();
        try (InputStream in = Files.newInputStream(pathOf(file.realPath()), LinkOption.NOFOLLOW_LINKS)) {
            return Optional.of(Hashes.hex(Hashes.require(file.algorithm(), file.realPath()), in));
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    @Override
    public void close() throws IOException {
        for (FileChannel channel : opened) channel.close();
    }
}
