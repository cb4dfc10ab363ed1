package org.rpm4j.query;

import java.io.IOException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.metadata.RpmMetadata;

/** Writes the file lists of {@code rpm -ql}, {@code -qlv} and {@code --dump}. */
record FileLines(RpmMetadata rpm, ZoneId zone, Appendable out) {
    void write(Token.Files list, boolean verbose) throws IOException {
        if (rpm.files().isEmpty()) out.append("(contains no files)\n");
        for (FileInfo file : rpm.files()) {
            if (list.filter().test(file))
                out.append(list.dump() ? dump(file) : verbose ? listing(file) : file.path())
                        .append('\n');
        }
    }

    private String dump(FileInfo file) {
        List<Long> devices = rpm.header().get(Tag.FILE_RDEVS).orElse(List.of());
        return String.join(
                " ",
                file.path(),
                String.valueOf(file.size()),
                String.valueOf(file.modified().getEpochSecond()),
                file.digest()
                        .orElseGet(() -> "00"
                                .repeat(Hashes.length(rpm.fileDigestAlgorithm().orElse("MD5")))),
                "0" + Integer.toOctalString(file.mode()),
                file.owner(),
                file.group(),
                file.isConfig() ? "1" : "0",
                file.isDoc() ? "1" : "0",
                String.valueOf(file.index() < devices.size() ? devices.get(file.index()) : 0),
                file.linkTarget().orElse("X"));
    }

    private String listing(FileInfo file) {
        boolean directory = file.type() == FileType.DIRECTORY;
        OptionalInt device = file.deviceNumber();
        String size = device.isPresent()
                ? String.format(Locale.ROOT, "%5d, %3d", device.getAsInt() >> 8, device.getAsInt() & 0xff)
                : String.format(Locale.ROOT, "%20d", directory ? 0 : file.size());
        return String.format(
                Locale.ROOT,
                "%s %4d %-8.8s %-8.8s %s %s %s",
                FlagText.permissions(file.mode()),
                file.hardLinks().size() + (directory ? 1 : 0),
                file.owner(),
                file.group(),
                size,
                Dates.listing(file.modified().getEpochSecond(), zone),
                file.path()
                        + (file.type() == FileType.SYMLINK
                                ? " -> " + file.linkTarget().orElse("")
                                : ""));
    }
}
