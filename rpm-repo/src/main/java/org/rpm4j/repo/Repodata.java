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
 * Writes the {@code repodata} of a folder of packages, with the content that createrepo_c gives it.
 *
 * <pre>{@code
 * Repodata.of(folder).signWith(key::signDetached).write().errors().forEach(System.err::println);
 * }</pre>
 *
 * <p>A client sees the old metadata or the new, with its signature, even if the process is killed. The files of the
 * version before stay until the next run. Not safe for several threads; a second run on one folder is refused.
 */
public final class Repodata {
    private final Path folder;
    private final Map<String, Path> documents = new HashMap<>();
    private String suffix = ".gz";
    private boolean update;
    private Publisher.Signer signer = index -> Optional.empty();
    private Progress progress = (done, total) -> {};
    private @Nullable List<Path> only;
    private Limits limits = Limits.defaults();

    private Repodata(Path folder) {
        this.folder = folder;
    }

    /** Signs repomd.xml. {@code SigningKey::signDetached} in rpm-write is one. */
    @FunctionalInterface
    public interface Signer {
        /** Returns an armoured OpenPGP signature of the data. */
        byte[] sign(byte[] data) throws IOException;
    }

    /** Hears how the reading goes, from several threads, one at a time. */
    @FunctionalInterface
    public interface Progress {
        /** Tells how many package files are done. */
        void update(int done, int total);
    }

    /** Takes every {@code *.rpm} below a folder, also through links. */
    public static Repodata of(Path folder) {
        return new Repodata(requireNonNull(folder));
    }

    /** Takes only these package files, which must be below the folder. */
    public static Repodata of(Path folder, Collection<Path> packages) {
        Repodata repodata = of(folder.toAbsolutePath().normalize());
        repodata.only = packages.stream()
                .map(file -> file.toAbsolutePath().normalize())
                .distinct()
                .toList();
        for (Path file : repodata.only) {
            if (!file.startsWith(repodata.folder)) throw new IllegalArgumentException(file + " is not below " + folder);
        }
        return repodata;
    }

    /** Compresses with zstd, which yum and the dnf of EL 8.3 and before cannot read. The default is gzip. */
    public Repodata zstd() {
        suffix = ".zst";
        return this;
    }

    /**
     * Reads only the packages whose path, size or time is new, and keeps the groups, modules and advisories that are
     * not given anew.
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

    /** Adds a modules.yaml. */
    public Repodata modules(Path file) {
        documents.put(Document.MODULES, requireNonNull(file));
        return this;
    }

    /** Adds an updateinfo.xml. */
    public Repodata advisories(Path file) {
        documents.put(Document.ADVISORIES, requireNonNull(file));
        return this;
    }

    /** Writes repomd.xml.asc too. Without this, an earlier signature is removed. */
    public Repodata signWith(Signer signer) {
        requireNonNull(signer);
        this.signer = index -> Optional.of(signer.sign(index));
        return this;
    }

    /** Sets who hears of the progress. */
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
     * Reads the packages in parallel, and writes the metadata. A bad package is left out, and is in the result's
     * {@link Result#errors() errors}.
     */
    public Result write() throws IOException {
        Publisher publisher = new Publisher(
                folder,
                new Publisher.Settings(suffix, update, Map.copyOf(documents), signer, progress::update, limits));
        return new Result(only == null ? publisher.publish() : publisher.publish(only));
    }

    /** What a run did. Immutable. */
    public static final class Result {
        private final Publisher.Outcome outcome;

        private Result(Publisher.Outcome outcome) {
            this.outcome = outcome;
        }

        /** Returns how many packages the metadata lists. */
        public int listed() {
            return outcome.listed();
        }

        /** Returns how many of those were read, and not taken from the earlier metadata. */
        public int read() {
            return outcome.read();
        }

        /** Returns why each other file is not listed. */
        public List<IOException> errors() {
            return outcome.errors();
        }

        @Override
        public String toString() {
            return listed() + " packages listed, " + read() + " read, " + errors().size() + " left out";
        }
    }
}
