package org.rpm4j.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.ZipEncoding;
import org.apache.commons.compress.archivers.zip.ZipEncodingHelper;

/** Encodes tar headers. The PAX records are made here, because Commons Compress cannot put a binary value in one. */
final class TarHeaders {
    static final int RECORD = 512;
    private static final ZipEncoding ENCODING = ZipEncodingHelper.getZipEncoding(UTF_8.name());
    private static final Pattern FITS = Pattern.compile("[ -\\[\\]-~]{0,99}");

    private TarHeaders() {}

    /** Returns an entry with no owner names, and the time 0. */
    static TarArchiveEntry entry(String name, byte type, int mode, long size) {
        TarArchiveEntry entry = new TarArchiveEntry(name, type, true);
        entry.setMode(mode);
        entry.setSize(size);
        entry.setModTime(0);
        entry.setNames("", "");
        return entry;
    }

    static byte[] encode(TarArchiveEntry entry) throws IOException {
        byte[] header = new byte[RECORD];
        entry.writeEntryHeader(header, ENCODING, true);
        return header;
    }

    /** Returns the text if a plain header can hold it. Otherwise it adds a PAX record, and returns a stand-in. */
    static String fitted(String key, String text, Map<String, byte[]> records) {
        if (FITS.matcher(text).matches()) return text;
        records.put(key, text.getBytes(UTF_8));
        return "pax";
    }

    static void writePax(Map<String, byte[]> records, OutputStream out) throws IOException {
        if (records.isEmpty()) return;
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        records.forEach((key, value) -> {
            int rest = key.length() + value.length + " =\n".length();
            // The length at the start of a record counts its own digits.
            int length = rest
                    + Integer.toString(rest + Integer.toString(rest).length()).length();
            body.writeBytes((length + " " + key + "=").getBytes(UTF_8));
            body.writeBytes(value);
            body.write('\n');
        });
        out.write(encode(entry("PaxHeader", TarConstants.LF_PAX_EXTENDED_HEADER_LC, 0644, body.size())));
        body.writeTo(out);
        out.write(padding(body.size()));
    }

    static byte[] padding(long size) {
        return new byte[(int) (-size & (RECORD - 1))];
    }
}
