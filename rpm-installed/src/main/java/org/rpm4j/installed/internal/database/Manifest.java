package org.rpm4j.installed.internal.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rpm4j.header.EntryType;
import org.rpm4j.header.Tag;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.TextFiles;

/**
 * Reads the package manifest that distroless Azure Linux has instead of a database: one line of ten tab-separated
 * fields per package.
 */
final class Manifest {
    private static final int INT32 = 4;
    private static final int INT64 = 5;
    private static final int STRING = 6;
    private static final Pattern LINE = Pattern.compile(
            "([^\t]+)\t([^\t]+)-([^\t-]+)\t(\\d{1,10})\t(\\d{1,10})\t([^\t]*)\t(\\d{1,9}|\\(none\\))\t(\\d{1,18})\t([^\t]*)\t[^\t]*\t([^\t]*)");
    private static final List<Tag<?>> TAGS = List.of(
            Tag.NAME,
            Tag.VERSION,
            Tag.RELEASE,
            Tag.INSTALL_TIME,
            Tag.BUILD_TIME,
            Tag.VENDOR,
            Tag.EPOCH,
            Tag.LONG_SIZE,
            Tag.ARCH,
            Tag.SOURCE_RPM);

    private Manifest() {}

    static void scan(DatabaseFile file, RecordHandler records) throws IOException {
        List<String> lines = TextFiles.decode(file.readAll()).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            Matcher fields = LINE.matcher(lines.get(i));
            if (fields.matches()) {
                records.accept(i + 1L, header(fields));
            } else if (!lines.get(i).isBlank()) {
                records.damaged(
                        RpmFormatException.atLine(file.name(), i + 1L, "this line is not a valid package entry"));
            }
        }
    }

    private static ByteBuffer header(Matcher fields) {
        ByteBuffer index = ByteBuffer.allocate(16 * TAGS.size());
        ByteBuffer data = ByteBuffer.allocate(3 * fields.group().length() + 8 * TAGS.size());
        for (int i = 0; i < TAGS.size(); i++) {
            String value = fields.group(i + 1);
            EntryType type = TAGS.get(i).type();
            if (value.equals("(none)")) continue;
            index.putInt(TAGS.get(i).number())
                    .putInt(type.isText() ? STRING : type == EntryType.INT64 ? INT64 : INT32)
                    .putInt(data.position())
                    .putInt(1);
            if (type.isText()) {
                data.put(value.getBytes(UTF_8)).put((byte) 0);
            } else if (type == EntryType.INT64) {
                data.putLong(Long.parseLong(value));
            } else {
                data.putInt((int) Long.parseLong(value));
            }
        }
        return ByteBuffer.allocate(8 + index.position() + data.position())
                .putInt(index.position() / 16)
                .putInt(data.position())
                .put(index.flip())
                .put(data.flip())
                .flip();
    }
}
