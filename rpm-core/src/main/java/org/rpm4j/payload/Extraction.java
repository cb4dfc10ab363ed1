package org.rpm4j.payload;

import java.util.List;
import org.rpm4j.metadata.FileInfo;

/** What an extraction wrote, and what it left out. Immutable. */
public final class Extraction {
    private final List<FileInfo> written;
    private final List<Skipped> skipped;

    /** A file, or a part of its mode, that was left out on purpose. Immutable. */
    public static final class Skipped {
        private final FileInfo file;
        private final String reason;

        Skipped(FileInfo file, String reason) {
            this.file = file;
            this.reason = reason;
        }

        /** Returns the file. It is also in {@link Extraction#written()} if only a part of its mode was left out. */
        public FileInfo file() {
            return file;
        }

        /** Returns what was left out. */
        public String reason() {
            return reason;
        }

        @Override
        public String toString() {
            return file + ": " + reason;
        }
    }

    Extraction(List<FileInfo> written, List<Skipped> skipped) {
        this.written = List.copyOf(written);
        this.skipped = List.copyOf(skipped);
    }

    /** Returns the files, folders and links that were written, in header order. */
    public List<FileInfo> written() {
        return written;
    }

    /** Returns the device nodes, pipes and sockets that were not made, and the files that lost a setuid or setgid bit. */
    public List<Skipped> skipped() {
        return skipped;
    }

    @Override
    public String toString() {
        return written.size() + " files written, skipped " + skipped;
    }
}
