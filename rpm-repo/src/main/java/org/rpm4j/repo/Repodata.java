package org.rpm4j.repo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.text.Syntax;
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
 * process is killed. The files of the previous version are kept until the next run. A run waits for another one on the
 * same directory. Records that other tools added, such as productid, are kept.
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
    private Duration patience = Duration.ofMinutes(10);
    private boolean editing;
    private final Map<String, Path> added = new HashMap<>();
    private final Set<String> removed = new TreeSet<>();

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

    /**
     * Creates a writer that changes the existing list of packages through {@link #add} and {@link #remove}. The
     * directory needs only its {@code repodata}, so the packages can be stored elsewhere. If it has none, the list
     * starts empty. If an added file is bad or the existing metadata is damaged, {@link #write()} throws and changes
     * nothing.
     *
     * @since 1.2
     */
    public static Repodata edit(Path directory) {
        Repodata repodata = of(directory).update();
        repodata.editing = true;
        return repodata;
    }

    /**
     * Lists a package, in place of any other at that location. The file is read but not copied.
     *
     * @param location the path below the repository's URL from which clients download it, such as
     *     {@code Packages/a-1-1.noarch.rpm}
     * @throws IllegalStateException if this writer did not come from {@link #edit}
     * @since 1.2
     */
    public Repodata add(Path file, String location) {
        requireEditing();
        if (location.chars().anyMatch(Character::isISOControl)
                || Stream.of(location.split("/", -1)).anyMatch(name -> name.matches("\\.{0,2}")))
            throw new IllegalArgumentException(
                    "the location " + Syntax.quote(location) + " must be a relative path without . or ..");
        added.put(location, requireNonNull(file));
        removed.remove(location);
        return this;
    }

    /**
     * Stops listing the package at a location. Its file is not deleted.
     *
     * @throws IllegalStateException if this writer did not come from {@link #edit}
     * @since 1.2
     */
    public Repodata remove(String location) {
        requireEditing();
        removed.add(location);
        added.remove(location);
        return this;
    }

    private void requireEditing() {
        if (!editing) throw new IllegalStateException("add and remove need a writer from Repodata.edit");
    }

    /**
     * Sets how long {@link #write()} waits for another writer. The default is ten minutes.
     *
     * @since 1.2
     */
    public Repodata waitAtMost(Duration time) {
        patience = requireNonNull(time);
        return this;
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

    /**
     * Adds a modules.yaml. The default is every modules.yaml, *.modulemd.yaml and *.modulemd-defaults.yaml below the
     * directory.
     */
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
     * @throws IOException if the metadata cannot be written or signed, or if another run does not finish in time
     */
    public Result write() throws IOException {
        Publisher publisher = new Publisher(
                directory,
                new Publisher.Settings(
                        suffix, update, Map.copyOf(documents), signer, progress::update, limits, patience));
        if (editing) return new Result(publisher.edit(added, removed));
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

        /**
         * Returns a warning for each part of the previous metadata that the new one lacks.
         *
         * @since 1.2
         */
        public List<String> warnings() {
            return outcome.warnings();
        }

        @Override
        public String toString() {
            return listed() + (listed() == 1 ? " package listed, " : " packages listed, ") + read() + " read, "
                    + errors().size() + " left out";
        }
    }
}
