package org.rpm4j.payload;

import java.io.InputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.metadata.FileInfo;

/** One file of a {@link Payload}. Its content can be read only until the payload advances to the next entry. */
public final class PayloadEntry {
    private final FileInfo file;
    private final @Nullable FileInfo hardLinkTo;
    private final InputStream content;

    PayloadEntry(FileInfo file, @Nullable FileInfo hardLinkTo, InputStream content) {
        this.file = file;
        this.hardLinkTo = hardLinkTo;
        this.content = content;
    }

    /** Returns the file's metadata from the package header. */
    public FileInfo file() {
        return file;
    }

    /**
     * Returns the earlier file whose content this entry shares, or empty if this entry is not a hard link to an earlier
     * one. As in tar, only the earlier entry has the content.
     */
    public Optional<FileInfo> hardLinkTo() {
        return Optional.ofNullable(hardLinkTo);
    }

    /**
     * Returns the content of a regular file, or an empty stream for hard links and other file types. The read that
     * reaches the last byte throws {@link RpmFormatException} if the digest does not match. The stream does not need to
     * be closed.
     */
    public InputStream content() {
        return content;
    }

    @Override
    public String toString() {
        return file.toString();
    }
}
