package org.rpm4j.installed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.header.Tag;
import org.rpm4j.installed.ChangedFile.Attribute;
import org.rpm4j.installed.internal.database.DatabaseFile;
import org.rpm4j.installed.internal.files.FileStatus;
import org.rpm4j.installed.internal.files.SystemFiles;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;

/** Verifies installed files against their packages, by the rules of {@code rpm -V}. An instance is used only once. */
final class FileComparison {
    /** The bit of each attribute in a file's verify flags. */
    private static final Map<Attribute, Integer> FLAGS = Map.of(
            Attribute.DIGEST,
            1,
            Attribute.SIZE,
            2,
            Attribute.LINK_TARGET,
            4,
            Attribute.OWNER,
            8,
            Attribute.GROUP,
            16,
            Attribute.TIME,
            32,
            Attribute.MODE,
            64,
            Attribute.DEVICE,
            128);

    private static final Set<Attribute> CONTENT_ATTRIBUTES =
            EnumSet.of(Attribute.DIGEST, Attribute.SIZE, Attribute.TIME);

    /** rpm installs and verifies a file as root's if the system does not know its owner. */
    private static final long ROOT = 0;

    private final SystemFiles files;
    private final Set<Attribute> skipped;
    private final Map<String, Long> users;
    private final Map<String, Long> groups;
    private final Map<String, String> realDirectories = new HashMap<>();
    private final Set<String> seen = new HashSet<>();
    private final Set<String> shared = new HashSet<>();
    private final List<Pending> pending = new ArrayList<>();

    /** The result for a file so far, with the digest that remains to be computed, if any. */
    private record Pending(
            ChangedFile found, String realPath, Optional<SystemFiles.DigestRequest> wanted, String digest) {}

    FileComparison(SystemFiles files, Set<Attribute> skipped) throws IOException {
        this.skipped = skipped;
        this.files = files;
        users = ids("/etc/passwd", "/usr/lib/passwd");
        groups = ids("/etc/group", "/usr/lib/group");
    }

    private Map<String, Long> ids(String... paths) throws IOException {
        Map<String, Long> ids = new HashMap<>(Map.of("root", 0L));
        for (String path : paths) {
            Optional<DatabaseFile> file = files.find(path);
            if (file.isEmpty()) continue;
            TextFiles.decode(file.get().readAll())
                    .lines()
                    .map(line -> line.split(":", -1))
                    .filter(fields -> fields.length > 2 && fields[2].matches("[0-9]{1,10}"))
                    .forEach(fields -> ids.putIfAbsent(fields[0], Long.parseLong(fields[2])));
        }
        return ids;
    }

    /**
     * Adds a package. Packages that are not compared must be added too, because a file shared by two packages may have
     * the modification time of either.
     */
    void add(InstalledPackage rpm, boolean compare) throws IOException {
        List<FileState> states = rpm.fileStates();
        List<Long> flags = rpm.header().get(Tag.FILE_VERIFY_FLAGS).orElse(List.of());
        for (FileInfo file : rpm.files()) {
            FileState state = states.get(file.index());
            String real = file.path();
            try {
                real = realPath(real);
            } catch (FileSystemException unreachable) {
                // The same error occurs again when the file is compared, and is reported there.
            }
            if (!seen.add(real)) shared.add(real);
            if (compare && state != FileState.NOT_INSTALLED && state != FileState.NET_SHARED)
                compare(rpm, file, state, file.index() < flags.size() ? flags.get(file.index()) : -1);
        }
    }

    private void compare(InstalledPackage rpm, FileInfo file, FileState state, long flags) throws IOException {
        Set<Attribute> checked = EnumSet.noneOf(Attribute.class);
        FLAGS.forEach((attribute, bit) -> {
            if ((flags & bit) != 0 && state != FileState.REPLACED && !skipped.contains(attribute))
                checked.add(attribute);
        });
        ChangedFile intact = ChangedFile.intact(rpm.nevra(), file, state == FileState.REPLACED);
        String real = file.path();
        Optional<FileStatus> found = Optional.empty();
        String failureReason = "";
        try {
            real = realPath(real);
            found = status(real, file);
            if (found.isEmpty() && !file.rawPath().equals(UTF_8.encode(file.path())))
                failureReason = "the name is not UTF-8";
        } catch (FileSystemException e) {
            failureReason = Failures.describe(e).replaceFirst(".*: ", "");
        }
        if (found.isEmpty()) {
            if (file.isGhost() || file.isMissingOk()) return;
            ChangedFile absent = failureReason.isEmpty()
                    ? intact.missing(isBelowFile(real) ? "Not a directory" : "")
                    : intact.unreachable(failureReason);
            pending.add(new Pending(absent, real, Optional.empty(), ""));
            return;
        }
        FileStatus status = found.get();
        if (!status.is(FileStatus.REGULAR) || file.isGhost() || state == FileState.WRONG_COLOR)
            checked.removeAll(CONTENT_ATTRIBUTES);
        if (!status.is(FileStatus.LINK) || file.isGhost()) checked.remove(Attribute.LINK_TARGET);
        if (status.is(FileStatus.LINK)) checked.remove(Attribute.MODE);
        if (state == FileState.WRONG_COLOR) checked.remove(Attribute.DEVICE);
        Optional<SystemFiles.DigestRequest> wanted =
                checked.contains(Attribute.DIGEST) && file.digest().isPresent()
                        ? Optional.of(new SystemFiles.DigestRequest(
                                real, rpm.fileDigestAlgorithm().orElse("MD5")))
                        : Optional.empty();
        checked.removeIf(attribute -> !differs(attribute, file, status));
        if (!checked.isEmpty() || wanted.isPresent() || intact.isReplaced())
            pending.add(new Pending(
                    intact.compared(checked, Set.of()),
                    real,
                    wanted,
                    file.digest().orElse("")));
    }

    private boolean isBelowFile(String real) throws IOException {
        for (int slash = real.lastIndexOf('/'); slash > 0; slash = real.lastIndexOf('/', slash - 1)) {
            Optional<FileStatus> above = files.status(real.substring(0, slash));
            if (above.isPresent()) return !above.get().is(FileStatus.DIRECTORY);
        }
        return false;
    }

    private String realPath(String path) throws IOException {
        int slash = Math.max(0, path.lastIndexOf('/'));
        if (path.matches("(.*/)?\\.{0,2}") || !path.startsWith("/")) return files.resolve(path, false);
        String directory = realDirectories.get(path.substring(0, slash));
        if (directory == null) {
            directory = files.resolve(path.substring(0, slash), true);
            realDirectories.put(path.substring(0, slash), directory);
        }
        return (directory.equals("/") ? "" : directory) + path.substring(slash);
    }

    /**
     * Returns a file's status. A symbolic link to a directory is accepted in place of a packaged directory if root or
     * the target's owner owns the link.
     */
    private Optional<FileStatus> status(String real, FileInfo file) throws IOException {
        Optional<FileStatus> found = files.status(real);
        if (file.type() != FileType.DIRECTORY || found.isEmpty() || !found.get().is(FileStatus.LINK)) return found;
        long linkOwner = found.get().uid();
        return files.status(files.resolve(real, true))
                .filter(target -> target.is(FileStatus.DIRECTORY) && (linkOwner == 0 || linkOwner == target.uid()))
                .or(() -> found);
    }

    private boolean differs(Attribute attribute, FileInfo file, FileStatus status) {
        boolean device = Stream.of(file.mode(), status.mode())
                .anyMatch(mode -> (mode & FileStatus.TYPE) == FileStatus.BLOCK
                        || (mode & FileStatus.TYPE) == FileStatus.CHARACTER);
        return switch (attribute) {
            case SIZE -> file.size() != status.size();
            case MODE -> ((file.mode() ^ status.mode()) & (file.isGhost() ? 07777 : 0177777)) != 0;
            case DIGEST -> file.digest().isEmpty();
            case DEVICE ->
                device
                        && (!status.is(file.mode() & FileStatus.TYPE)
                                || file.deviceNumber().orElse(0) != status.device());
            case LINK_TARGET ->
                !file.linkTarget()
                        .map(FileComparison::normaliseTarget)
                        .equals(Optional.of(normaliseTarget(status.linkTarget())));
            case OWNER -> users.getOrDefault(file.owner(), ROOT) != status.uid();
            case GROUP -> groups.getOrDefault(file.group(), ROOT) != status.gid();
            case TIME -> file.modified().getEpochSecond() != status.modified();
            case CAPABILITIES -> false;
        };
    }

    /** Normalises a link target, because Java may return it without redundant slashes. */
    private static String normaliseTarget(String target) {
        return target.replaceAll("/+", "/").replaceFirst("(?<=.)/$", "");
    }

    List<ChangedFile> finish() throws IOException {
        Map<SystemFiles.DigestRequest, String> digests = files.digests(
                pending.stream().flatMap(file -> file.wanted().stream()).collect(Collectors.toSet()));
        List<ChangedFile> changed = new ArrayList<>();
        for (Pending file : pending) {
            Set<Attribute> differing = new HashSet<>(file.found().differences());
            Set<Attribute> unread = new HashSet<>(file.found().unread());
            if (shared.contains(file.realPath())) differing.remove(Attribute.TIME);
            file.wanted().ifPresent(wanted -> {
                if (!file.digest().equalsIgnoreCase(digests.get(wanted)))
                    (digests.containsKey(wanted) ? differing : unread).add(Attribute.DIGEST);
            });
            ChangedFile found = file.found().compared(differing, unread);
            if (found.isFailure() || found.isReplaced()) changed.add(found);
        }
        return List.copyOf(changed);
    }
}
