package org.rpm4j.installed;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rpm4j.header.Headers;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.installed.internal.database.Database;
import org.rpm4j.installed.internal.database.RecordHandler;
import org.rpm4j.installed.internal.files.SystemFiles;
import org.rpm4j.internal.io.Failures;

/** Parses the records of one database scan into packages, and collects an error for each damaged record. */
final class RecordReader implements RecordHandler {
    private static final int MAX_ERRORS = 10_000;

    private final String name;
    private final TagSelector selector;
    private final Limits limits;
    private final Map<String, String> osRelease;
    private final RawVisitor visitor;
    private final List<RpmFormatException> errors = new ArrayList<>();
    private boolean anyValid;

    /** Receives a record with its stored bytes, which are valid only during the call. */
    @FunctionalInterface
    interface RawVisitor {
        void accept(InstalledPackage record, ByteBuffer stored) throws IOException;
    }

    /** Carries an exception past the database readers, which would otherwise report it as a damaged record. */
    private static final class AbortScan extends RuntimeException {
        private static final long serialVersionUID = 1;

        AbortScan(Exception cause) {
            super(cause);
        }
    }

    RecordReader(String name, TagSelector selector, Limits limits, Map<String, String> osRelease, RawVisitor visitor) {
        this.name = name;
        this.selector = selector;
        this.limits = limits;
        this.osRelease = osRelease;
        this.visitor = visitor;
    }

    /** Returns whether digests are verified. They are skipped only for a NEVRA listing, where speed matters more. */
    static boolean checks(TagSelector selector) {
        return !selector.equals(TagSelector.NEVRA);
    }

    List<RpmFormatException> read(SystemFiles files, Database database) throws IOException {
        try {
            files.scan(database, this);
        } catch (AbortScan stop) {
            if (stop.getCause() instanceof IOException failure) throw failure;
            throw (RuntimeException) requireNonNull(stop.getCause());
        }
        if (!anyValid && !errors.isEmpty()) throw errors.get(0);
        return List.copyOf(errors);
    }

    @Override
    public void accept(long number, ByteBuffer header) throws IOException {
        InstalledPackage record;
        try {
            String location = name + "#" + number;
            Headers headers = Headers.ofRecord(header, location, selector, limits);
            // Headers.ofRecord verifies the digest only if it reads all tags, so parse the record again.
            if (checks(selector) && !selector.equals(TagSelector.ALL))
                Headers.ofRecord(header, location, TagSelector.ALL, limits);
            record = new InstalledPackage(headers.withRecordNumber(number), osRelease);
            requireNonNull(record.nevra());
        } catch (RpmFormatException e) {
            damaged(e);
            return;
        } catch (UncheckedIOException | IllegalArgumentException e) {
            damaged(new RpmFormatException(name + "#" + number, "the record has no valid name and version"));
            return;
        }
        anyValid = true;
        try {
            visitor.accept(record, header);
        } catch (UncheckedIOException e) {
            throw new AbortScan(Failures.unwrap(e));
        } catch (IOException | RuntimeException e) {
            throw new AbortScan(e);
        }
    }

    @Override
    public void damaged(RpmFormatException error) {
        errors.add(error);
        if (errors.size() > MAX_ERRORS)
            throw new AbortScan(new RpmFormatException(
                    name,
                    "more than " + MAX_ERRORS + " records are damaged; the first: "
                            + errors.get(0).reason()));
    }
}
