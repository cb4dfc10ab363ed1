package org.rpm4j.image;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.RpmFile;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.installed.internal.files.FileStatus;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.repo.internal.files.PackageFile;

/**
 * A file of the new layer. The owner and group are names or numbers.
 *
 * @param mode the type and permissions
 * @param packaged the package's file that this is, if any; a regular one is streamed from its payload
 */
record Node(
        int mode,
        String owner,
        String group,
        long modified,
        String link,
        long size,
        Content content,
        @Nullable PackageFile packaged) {
    @FunctionalInterface
    interface Content {
        InputStream open() throws IOException;
    }

    static Node of(PackageFile packaged) {
        FileInfo file = packaged.file();
        return new Node(
                file.mode(),
                file.owner(),
                file.group(),
                file.modified().getEpochSecond(),
                file.linkTarget().orElse(""),
                file.size(),
                () -> readFromPayload(packaged),
                packaged);
    }

    private static InputStream readFromPayload(PackageFile packaged) throws IOException {
        try (RpmFile rpm = RpmFile.open(((RpmFile) packaged.rpm()).path().orElseThrow())) {
            return new ByteArrayInputStream(rpm.readFile(packaged.file().path())
                    .orElseThrow(() -> new RpmFormatException(
                            rpm.nevra().fileName(),
                            "the payload lacks " + packaged.file().path())));
        }
    }

    static Node empty(int mode, String owner, String group, long modified, String link) {
        return new Node(mode, owner, group, modified, link, 0, InputStream::nullInputStream, null);
    }

    static Node regular(int permissions, long modified, byte[] bytes) {
        return empty(FileStatus.REGULAR | permissions, "root", "root", modified, "")
                .holding(bytes, modified);
    }

    /** Returns a file with the same mode and owner, and other content. */
    Node holding(byte[] bytes, long time) {
        return new Node(mode, owner, group, time, "", bytes.length, () -> new ByteArrayInputStream(bytes), null);
    }

    boolean is(int type) {
        return (mode & FileStatus.TYPE) == type;
    }
}
