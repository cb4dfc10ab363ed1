package org.rpm4j.image;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.rpm4j.RpmFile;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.installed.internal.files.FileStatus;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.payload.Payload;
import org.rpm4j.payload.PayloadEntry;
import org.rpm4j.repo.internal.files.PackageFile;
import org.rpm4j.version.Nevra;

/**
 * Writes a tree's nodes as a tar stream: first what needs no payload, with directories before their contents, then each
 * package's files.
 */
final class LayerWriter {
    private final OutputStream out;
    private final Accounts accounts;
    private final byte[] block = new byte[1 << 16];

    LayerWriter(OutputStream out, Accounts accounts) {
        this.out = out;
        this.accounts = accounts;
    }

    void write(RootTree tree, List<RpmFile> packages, Limits limits) throws IOException {
        Map<Nevra, Map<Integer, Map.Entry<String, Node>>> streamed = new HashMap<>();
        for (Map.Entry<String, Node> entry : tree.nodes.entrySet()) {
            Node node = entry.getValue();
            PackageFile packaged = node.packaged();
            if (packaged != null && node.is(FileStatus.REGULAR)) {
                streamed.computeIfAbsent(packaged.rpm().nevra(), key -> new TreeMap<>())
                        .put(packaged.file().index(), entry);
                continue;
            }
            writeHeader(entry.getKey(), node, "");
            if (node.is(FileStatus.REGULAR)) {
                try (InputStream in = node.content().open()) {
                    copy(in, entry.getKey(), node.size());
                }
            }
        }
        for (RpmFile rpm : packages) {
            Map<Integer, Map.Entry<String, Node>> wanted = streamed.get(rpm.nevra());
            if (wanted != null) writePayload(rpm, wanted, limits);
        }
        out.write(new byte[2 * TarHeaders.RECORD]);
    }

    private void writePayload(RpmFile rpm, Map<Integer, Map.Entry<String, Node>> wanted, Limits limits)
            throws IOException {
        try (RpmFile reopened = RpmFile.open(rpm.path().orElseThrow(), TagSelector.NEVRA, limits);
                Payload payload = Payload.open(rpm, reopened.rawPayload(), limits)) {
            for (Optional<PayloadEntry> next = payload.next(); next.isPresent(); next = payload.next()) {
                PayloadEntry entry = next.get();
                if (entry.hardLinkTo().isPresent() || entry.file().type() != FileType.REGULAR) continue;
                // The file that carries the content of a set of hard links may itself be left out.
                String first = "";
                for (FileInfo member : Stream.concat(Stream.of(entry.file()), entry.file().hardLinks().stream())
                        .toList()) {
                    Map.Entry<String, Node> target = wanted.remove(member.index());
                    if (target == null) continue;
                    writeHeader(target.getKey(), target.getValue(), first);
                    if (first.isEmpty()) {
                        copy(entry.content(), target.getKey(), target.getValue().size());
                        first = target.getKey();
                    }
                }
            }
        }
        if (!wanted.isEmpty())
            throw new RpmFormatException(
                    rpm.nevra().fileName(),
                    "the payload lacks " + wanted.values().iterator().next().getKey());
    }

    private void writeHeader(String path, Node node, String hardLinkTo) throws IOException {
        byte type = switch (node.mode() & FileStatus.TYPE) {
            case FileStatus.DIRECTORY -> TarConstants.LF_DIR;
            case FileStatus.LINK -> TarConstants.LF_SYMLINK;
            case FileStatus.CHARACTER -> TarConstants.LF_CHR;
            case FileStatus.BLOCK -> TarConstants.LF_BLK;
            case FileStatus.FIFO -> TarConstants.LF_FIFO;
            default -> hardLinkTo.isEmpty() ? TarConstants.LF_NORMAL : TarConstants.LF_LINK;
        };
        Map<String, byte[]> pax = new TreeMap<>();
        String name = path.equals("/") ? "./" : path.substring(1) + (type == TarConstants.LF_DIR ? "/" : "");
        TarArchiveEntry entry = TarHeaders.entry(
                TarHeaders.fitted("path", name, pax),
                type,
                accounts.permissionsOf(node),
                type == TarConstants.LF_NORMAL ? node.size() : 0);
        entry.setLinkName(
                TarHeaders.fitted("linkpath", hardLinkTo.isEmpty() ? node.link() : hardLinkTo.substring(1), pax));
        entry.setUserId(accounts.uid(node));
        entry.setGroupId(accounts.gid(node));
        entry.setModTime(node.modified() * 1000);
        PackageFile packaged = node.packaged();
        if (packaged != null) {
            packaged.file().deviceNumber().ifPresent(number -> {
                entry.setDevMajor(number >> 8);
                entry.setDevMinor(number & 0xff);
            });
            try {
                packaged.file()
                        .capabilities()
                        .filter(text -> node.is(FileStatus.REGULAR))
                        .ifPresent(text -> pax.put("SCHILY.xattr.security.capability", Capabilities.encode(text)));
            } catch (IllegalArgumentException e) {
                throw new RpmFormatException(packaged.rpm().nevra().fileName(), path + ": " + Failures.reason(e));
            }
        }
        TarHeaders.writePax(pax, out);
        out.write(TarHeaders.encode(entry));
    }

    private void copy(InputStream in, String path, long size) throws IOException {
        long done = 0;
        for (int count = in.read(block); count >= 0 && done <= size; count = in.read(block)) {
            Failures.checkInterrupt();
            out.write(block, 0, count);
            done += count;
        }
        if (done != size)
            throw new FileSystemException(path, null, "the source of this file changed while it was read");
        out.write(TarHeaders.padding(size));
    }
}
