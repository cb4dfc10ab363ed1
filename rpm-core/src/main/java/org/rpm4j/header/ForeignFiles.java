package org.rpm4j.header;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.text.PackageText;

/** Detects file types that are often mistaken for packages, such as an HTML error page, for use in error messages. */
final class ForeignFiles {
    private static final int SAMPLE_BYTES = 112;

    private ForeignFiles() {}

    static String describe(ByteBuffer start) {
        if (start.limit() == 0) return "the file is empty";
        String head = new String(PackageText.bytes(start.slice(0, Math.min(start.limit(), SAMPLE_BYTES))), ISO_8859_1);
        if ("\u00ed\u00ab\u00ee\u00db".startsWith(head)) return "the file is truncated inside the lead";
        String kind = kindOf(head);
        return kind == null
                ? "not an RPM package: it does not start with the RPM magic"
                : "not an RPM package but " + kind;
    }

    private static @Nullable String kindOf(String head) {
        String text = head.replaceFirst("^\u00ef\u00bb\u00bf", "").strip().toLowerCase(Locale.ROOT);
        if (text.startsWith("version https://git-lfs")) return "a Git LFS pointer; run 'git lfs pull' to get the file";
        if (text.startsWith("<")) {
            boolean html = Stream.of("<!doctype html", "<html", "<head", "<body", "<title", "<h1")
                    .anyMatch(text::contains);
            return (html ? "an HTML page" : "an XML document") + ", perhaps the error page of a failed download";
        }
        if (text.startsWith("{")) return "a JSON document, perhaps the error message of a failed download";
        if (head.startsWith("!<arch>\n"))
            return head.contains("debian-binary") ? "a Debian package (.deb)" : "an ar archive";
        if (head.startsWith("drpm")) return "an rpm-only delta, which has no header";
        if (head.startsWith("\u001f\u008b")) return "gzip data";
        if (head.startsWith("PK\u0003\u0004")) return "a zip archive";
        if (head.startsWith("\u00fd7zXZ")) return "xz data";
        if (head.startsWith("\u007fELF")) return "an ELF program";
        if (head.startsWith("07070")) return "a cpio archive";
        return null;
    }
}
