package org.rpm4j.payload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.BlockStream;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.metadata.RpmMetadata;

/**
 * Matches the entries of a cpio archive to the files in the RPM header. All metadata comes from the header; the archive
 * supplies only the content.
 */
final class EntryReader {
    private static final int MAX_LINK = 1 << 16;

    private final CpioReader cpio;
    private final RpmMetadata rpm;
    private final List<FileInfo> files;
    private final BitSet seen = new BitSet();
    private final Deque<PayloadEntry> ready = new ArrayDeque<>();
    /**
     * Maps the first file of each hard link set to the entry that carried the content. Entries that came before the
     * content wait in {@code pendingLinks}.
     */
    private final Map<FileInfo, FileInfo> contentEntries = new HashMap<>();

    private final Map<FileInfo, List<FileInfo>> pendingLinks = new LinkedHashMap<>();
    private @Nullable Map<String, Integer> byName;
    private @Nullable Content content;
    private @Nullable MessageDigest digest;
    private int expected;
    private boolean ended;
    boolean checksDigests = true;

    /** Receives each entry before its content is read. Null unless the archive is being copied. */
    @Nullable
    CpioCopier copier;

    EntryReader(CpioReader cpio, RpmMetadata rpm) {
        this.cpio = cpio;
        this.rpm = rpm;
        this.files = rpm.files();
    }

    /** Returns a path without its leading {@code ./} or {@code /}, on which archives and headers disagree. */
    static String stripLeadingSlash(String path) {
        return path.equals(".") ? "" : path.substring(path.startsWith("./") ? 2 : path.startsWith("/") ? 1 : 0);
    }

    @Nullable
    PayloadEntry next() throws IOException {
        if (content != null) content.skipToEnd();
        content = null;
        while (ready.isEmpty() && !ended) {
            CpioReader.EntryHeader head = seen.isEmpty() && cpio.isEmpty() ? null : cpio.next();
            ended = head == null;
            if (head == null) {
                checkNothingIsMissing();
            } else {
                readEntry(head);
            }
        }
        return ready.poll();
    }

    private void readEntry(CpioReader.EntryHeader head) throws IOException {
        FileInfo file = fileOf(head);
        if (seen.get(file.index())) throw cpio.error("the payload holds " + file + " twice");
        seen.set(file.index());
        FileType type = file.type();
        List<FileInfo> links = file.hardLinks();
        long declared = type == FileType.REGULAR || type == FileType.SYMLINK ? file.size() : 0;
        long size = !head.isStripped() ? head.size() : file.equals(links.get(links.size() - 1)) ? declared : 0;
        boolean dataElsewhere = size == 0 && (links.size() > 1 || file.isGhost());
        if (type == FileType.UNKNOWN && size > 0 && !file.isGhost()) {
            throw cpio.error(file + " has the mode 0" + Integer.toOctalString(file.mode())
                    + ", which names no file type; rpm cannot install it either");
        }
        if (type == FileType.SYMLINK ? size > MAX_LINK : size != declared && !dataElsewhere) {
            throw cpio.error(file + " has " + size + " bytes in the payload, but " + declared + " in the header");
        }
        if (type == FileType.REGULAR && !file.isGhost()) {
            readRegularFile(file, links, size);
        } else {
            cpio.skip(size);
            // rpm before 4.11 sometimes put a %ghost file in the archive.
            if (file.isGhost()) return;
            ready.add(new PayloadEntry(file, null, InputStream.nullInputStream()));
        }
        if (copier != null) copier.start(head, file, content == null ? 0 : size);
    }

    private void readRegularFile(FileInfo file, List<FileInfo> links, long size) throws IOException {
        FileInfo set = links.get(0);
        FileInfo contentEntry = contentEntries.get(set);
        if (contentEntry != null && sameContent(contentEntry, file)) {
            cpio.skip(size);
            ready.add(new PayloadEntry(file, contentEntry, InputStream.nullInputStream()));
        } else if (size != file.size()) {
            pendingLinks.computeIfAbsent(set, key -> new ArrayList<>()).add(file);
        } else {
            content = new Content(file);
            ready.add(new PayloadEntry(file, null, content));
            if (links.size() > 1) contentEntries.put(set, file);
            for (FileInfo name : pendingLinks.getOrDefault(set, List.of())) {
                if (!sameContent(file, name))
                    throw cpio.error(
                            name + " is a hard link to " + file + ", but the header gives them different content");
                ready.add(new PayloadEntry(name, file, InputStream.nullInputStream()));
            }
            pendingLinks.remove(set);
        }
    }

    private static boolean sameContent(FileInfo a, FileInfo b) {
        return a.size() == b.size() && a.digest().equals(b.digest());
    }

    private FileInfo fileOf(CpioReader.EntryHeader head) throws RpmFormatException {
        if (head.isStripped()) {
            if (head.index() >= files.size())
                throw cpio.error("the payload holds file number " + head.index() + ", which the header does not list");
            return files.get((int) head.index());
        }
        String name = stripLeadingSlash(head.name());
        // Archives are nearly always in header order, which avoids building the index by name.
        while (expected < files.size()
                && (seen.get(expected) || files.get(expected).isGhost())) expected++;
        if (expected < files.size() && key(files.get(expected)).equals(name)) return files.get(expected);
        Integer index = byName().get(name);
        if (index == null)
            throw cpio.error("the payload holds "
                    + Syntax.quote(PackageText.decode(
                            head.name().getBytes(ISO_8859_1), 0, head.name().length()))
                    + ", which the header does not list");
        return files.get(index);
    }

    private Map<String, Integer> byName() {
        if (byName == null) {
            byName = new HashMap<>();
            for (FileInfo file : files) byName.putIfAbsent(key(file), file.index());
        }
        return byName;
    }

    private static String key(FileInfo file) {
        return stripLeadingSlash(new String(PackageText.bytes(file.rawPath()), ISO_8859_1));
    }

    private void checkNothingIsMissing() throws RpmFormatException {
        if (!pendingLinks.isEmpty())
            throw cpio.error("the payload lacks the content of "
                    + pendingLinks.values().iterator().next().get(0));
        if (rpm.arch().equals("nosrc")) return;
        for (int i = seen.nextClearBit(0); i < files.size(); i = seen.nextClearBit(i + 1)) {
            FileInfo file = files.get(i);
            // Old packages may list a path twice and archive it once.
            if (!file.isGhost() && !seen.get(byName().getOrDefault(key(file), i)))
                throw cpio.error("the payload lacks " + file + ", which the header lists");
        }
    }

    /** The content of one regular file. The read that reaches its last byte checks the digest. */
    private final class Content extends BlockStream {
        private final FileInfo file;
        private final @Nullable MessageDigest running;
        private long left;
        private boolean started;
        private boolean abandoned;

        Content(FileInfo file) throws IOException {
            this.file = file;
            this.left = file.size();
            this.running = checksDigests && file.digest().isPresent() ? freshDigest() : null;
            if (left == 0) check();
        }

        private MessageDigest freshDigest() throws IOException {
            if (digest == null)
                digest = Hashes.require(
                        rpm.fileDigestAlgorithm()
                                .orElseThrow(() -> cpio.error("the file digests use an unknown algorithm")),
                        rpm.location());
            digest.reset();
            return digest;
        }

        @Override
        protected int fill(byte[] bytes, int offset, int length) throws IOException {
            if (abandoned)
                throw new IllegalStateException(
                        "the payload has moved on past " + file + "; read an entry before asking for the next");
            if (left == 0) return -1;
            started = true;
            int count = cpio.read(bytes, offset, (int) Math.min(length, left));
            left -= count;
            if (running != null) running.update(bytes, offset, count);
            if (left == 0) check();
            return count;
        }

        private void check() throws RpmFormatException {
            if (running != null
                    && !Hashes.hex(running).equalsIgnoreCase(file.digest().orElseThrow())) {
                throw cpio.error("the content of " + file + " does not match its " + running.getAlgorithm()
                        + " digest in the header");
            }
        }

        /** Advances to the end of this file. If the caller read part of the content, its digest is still checked. */
        void skipToEnd() throws IOException {
            if (started) {
                if (read() >= 0) transferTo(OutputStream.nullOutputStream());
            } else {
                cpio.skip(left);
            }
            abandoned = true;
        }
    }
}
