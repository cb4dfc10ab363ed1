package org.rpm4j.repo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.publish.Publisher;

/**
 * Writes the {@code repodata} for a directory of packages, with the same content as createrepo_c.
 *
 * <pre>{@code
 * Repodata.Result result = Repodata.of(Path.of("repo")).update().write();
 * result.errors().forEach(System.err::println);
 * }</pre>
 *
 * <p>A bad package does not make {@link #write()} throw, so check {@link Result#errors()}.
 *
 * <p>The update is atomic: a client sees either the old or the new metadata, with the matching signature, even if the
 * process is killed. The files of the previous version are kept until the next run. A concurrent run on the same
 * directory fails.
 *
 * <p>The setters modify this object and return it. It is not thread-safe.
 *
 * @since 1.1
 */
public final class Repodata {
    private final Path directory;
    private final Map<String, Path> documents = new HashMap<>();
    private String suffix = ".gz";
    private boolean update;
    private Publisher.Signer signer = index -> Optional.empty();
    private Progress progress = (done, total) -> {};
    private @Nullable List<Path> only;
    private Limits limits = Limits.defaults();

    private Repodata(Path directory) {
        this.directory = directory;
    }

    /** Creates the detached signature of repomd.xml, for example {@code SigningKey::signDetached} from rpm-write. */
    @FunctionalInterface
    public interface Signer {
        /** Returns a detached, ASCII-armoured OpenPGP signature of the data. */
        byte[] sign(byte[] data) throws IOException;
    }

    /** A listener for the progress of reading packages. It is called from several threads, but never concurrently. */
    @FunctionalInterface
    public interface Progress {
        /** Reports that {@code done} of {@code total} package files have been processed. */
        void update(int done, int total);
    }

    /** Creates a writer for every {@code *.rpm} file below a directory, following symbolic links. */
    public static Repodata of(Path directory) {
        return new Repodata(requireNonNull(directory));
    }

    /**
     * Creates a writer that lists only the given package files.
     *
     * @throws IllegalArgumentException if a file is not below the directory
     */
    public static Repodata of(Path directory, Collection<Path> packages) {
        Repodata repodata = of(directory.toAbsolutePath().normalize());
        repodata.only = packages.stream()
                .map(file -> file.toAbsolutePath().normalize())
                .distinct()
                .toList();
        for (Path file : repodata.only) {
            if (!file.startsWith(repodata.directory))
                throw new IllegalArgumentException(file + " is not below " + directory);
        }
        return repodata;
    }

    /** Compresses with zstd, which yum and the dnf of EL 8.3 and before cannot read. The default is gzip. */
    public Repodata zstd() {
        suffix = ".zst";
        return this;
    }

    /**
     * Reuses the existing metadata, like {@code createrepo_c --update}. Only packages with a new path, size or
     * modification time are read. Existing groups, modules and advisories are kept unless new ones are given.
     */
    public Repodata update() {
        update = true;
        return this;
    }

    /** Adds a comps.xml, plain or compressed. */
    public Repodata groups(Path file) {
        documents.put(Document.GROUPS, requireNonNull(file));
        return this;
    }

    /** Adds a modules.yaml. The default is the file of that name in the directory, if there is one. */
    public Repodata modules(Path file) {
        documents.put(Document.MODULES, requireNonNull(file));
        return this;
    }

    /** Adds an updateinfo.xml. */
    public Repodata advisories(Path file) {
        documents.put(Document.ADVISORIES, requireNonNull(file));
        return this;
    }

    /** Also writes the signature file repomd.xml.asc. If no signer is set, an existing signature is removed. */
    public Repodata signWith(Signer signer) {
        requireNonNull(signer);
        this.signer = index -> Optional.of(signer.sign(index));
        return this;
    }

    /** Sets the progress listener. */
    public Repodata progress(Progress listener) {
        progress = requireNonNull(listener);
        return this;
    }

    /**
     * Sets the limits under which packages are read, and the {@linkplain Limits#withThreads threads} that read them.
     *
     * @return this object
     * @since 1.2
     */
    public Repodata limits(Limits limits) {
        this.limits = requireNonNull(limits);
        return this;
    }

    /**
     * Reads the packages in parallel and writes the metadata. A bad package is skipped and reported in
     * {@link Result#errors()}.
     *
     * @throws IOException if the metadata cannot be written or signed, or if another run is writing to the directory
     */
    public Result write() throws IOException {
        Publisher publisher = new Publisher(
                directory,
                new Publisher.Settings(suffix, update, Map.copyOf(documents), signer, progress::update, limits));
        return new Result(only == null ? publisher.publish() : publisher.publish(only));
    }

    /** The package counts and errors of one {@link Repodata#write()} call. Immutable. */
    public static final class Result {
        private final Publisher.Outcome outcome;

        private Result(Publisher.Outcome outcome) {
            this.outcome = outcome;
        }

        /** Returns how many packages the metadata lists. */
        public int listed() {
            return outcome.listed();
        }

        /**
         * Returns how many of the listed packages were read from their files rather than reused from the previous
         * metadata.
         */
        public int read() {
            return outcome.read();
        }

        /** Returns an error for each package file that was skipped. */
        public List<IOException> errors() {
            return outcome.errors();
        }

        @Override
        public String toString() {
            return listed() + (listed() == 1 ? " package listed, " : " packages listed, ") + read() + " read, "
                    + errors().size() + " left out";
        }
    }
}
