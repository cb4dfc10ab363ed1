package org.rpm4j.repo.internal.index;

import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.repo.internal.model.NameOrder;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.PackageIndex;
import org.rpm4j.repo.internal.model.PackageInterner;
import org.rpm4j.version.Nevra;

/**
 * A {@link PackageIndex} over the bytes that {@link IndexWriter} wrote. Opening it decodes only the names and
 * architectures of packages; the parts of each record are decoded on first use.
 */
public final class StoredIndex implements PackageIndex {
    /** The position of the details among the parts of a record, which follow the kinds of dependency. */
    private static final int DETAILS = PackageDraft.KINDS.size();

    private final ByteBuffer bytes;
    private final String file;
    private final Consumer<PackageDraft> locator;
    private final PackageInterner interner = new PackageInterner();
    private final List<PackageData> packages;
    private final int[] records;
    private final int[] unusual;
    private final List<String> namedPaths;
    private final Table provides;
    private final Table obsoletes;
    private final Table paths;

    @FunctionalInterface
    private interface Entry {
        void accept(IndexInput name, int owner);
    }

    private final class Table {
        private final IntBuffer hashes;
        private final IntBuffer owners;
        private final IntBuffer offsets;

        Table(IndexInput in) {
            hashes = in.view();
            owners = in.view();
            offsets = in.view();
        }

        void forEach(String name, Entry action) {
            try {
                NameOrder.forEach(
                        name,
                        hashes,
                        i -> at(i).readString(),
                        i -> action.accept(at(i), Objects.checkIndex(owners.get(i), records.length)));
            } catch (IndexOutOfBoundsException e) {
                throw malformed();
            }
        }

        private IndexInput at(int entry) {
            return new IndexInput(bytes, offsets.get(entry));
        }
    }

    private StoredIndex(ByteBuffer bytes, String file, Consumer<PackageDraft> locator) {
        this.bytes = bytes;
        this.file = file;
        this.locator = locator;
        IndexInput in = new IndexInput(bytes, bytes.getInt(bytes.limit() - 2 * Integer.BYTES));
        String[] names = in.readStrings();
        String[] archNames = in.readStrings();
        int[] arches = in.readInts();
        int[] kinds = in.readInts();
        records = in.readInts();
        unusual = in.readInts();
        namedPaths = List.of(in.readStrings());
        provides = new Table(in);
        obsoletes = new Table(in);
        paths = new Table(in);
        for (int number : unusual) Objects.checkIndex(number, records.length);
        PackageData[] all = new PackageData[records.length];
        for (int i = 0; i < all.length; i++)
            all[i] = new PackageData(names[i], archNames[arches[i]], kinds[i], new PackageRecord(i));
        packages = List.of(all);
    }

    /**
     * Opens an index. Returns empty if it is corrupt, or has another format version or key.
     *
     * @param locator sets the repository and resolves the location of each package when it is decoded
     */
    public static Optional<StoredIndex> open(
            ByteBuffer bytes, String key, String file, Consumer<PackageDraft> locator) {
        try {
            return IndexInput.open(bytes, key).map(checked -> new StoredIndex(bytes, file, locator));
        } catch (IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }

    /** Decodes the parts of one package. The index's lock guards the interner. */
    private final class PackageRecord implements PackageData.Stored {
        private final int number;

        PackageRecord(int number) {
            this.number = number;
        }

        @Override
        public Nevra nevra() {
            return decode(() -> identity().nevra());
        }

        @Override
        public List<Dependency> dependencies(DependencyKind kind) {
            return decode(() -> {
                IndexInput in = part(PackageDraft.KINDS.indexOf(kind));
                List<Dependency> all = new ArrayList<>();
                for (int count = in.readInt(); count > 0; count--) all.add(interner.share(kind, in.dependency()));
                return all;
            });
        }

        @Override
        public String pkgId() {
            return decode(() -> part(DETAILS).readString());
        }

        @Override
        public PackageDraft details() {
            PackageDraft draft = unlocated();
            locator.accept(draft);
            return draft;
        }

        PackageDraft unlocated() {
            return decode(() -> readDetails(part(DETAILS), identity()));
        }

        private IndexInput part(int position) {
            return new IndexInput(bytes, bytes.getInt(records[number] + position * Integer.BYTES));
        }

        private PackageDraft identity() {
            IndexInput in = new IndexInput(bytes, records[number] + (DETAILS + 1) * Integer.BYTES);
            PackageDraft draft = new PackageDraft();
            draft.name = packages.get(number).name();
            draft.arch = packages.get(number).arch();
            draft.epoch = in.readLong();
            draft.version = interner.share(in.readString());
            draft.release = interner.share(in.readString());
            return draft;
        }
    }

    private synchronized <T> T decode(Supplier<T> part) {
        try {
            return part.get();
        } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
            throw malformed();
        }
    }

    private PackageDraft readDetails(IndexInput in, PackageDraft draft) {
        draft.pkgId = in.readString();
        draft.summary = interner.share(in.readString());
        draft.description = interner.share(in.readString());
        draft.url = interner.share(in.readString());
        draft.license = interner.share(in.readString());
        draft.vendor = interner.share(in.readString());
        draft.sourceRpm = interner.share(in.readString());
        draft.base = in.readString();
        draft.href = in.readString();
        draft.checksumType = interner.share(in.readString());

        draft.size = in.readLong();
        draft.installedSize = in.readLong();
        draft.archiveSize = in.readLong();
        draft.buildTime = in.readLong();
        for (int count = in.readInt(); count > 0; count--) draft.files.add(in.readString());
        return draft;
    }

    /** Returns the exception for invalid content. The CRC matched, so this is not accidental corruption. */
    private UncheckedIOException malformed() {
        return new UncheckedIOException(new RpmFormatException(
                file, "its index of packages is malformed; remove it, and load the repository again"));
    }

    /** Visits the packages whose locations were flagged as unusual when written, with those locations unresolved. */
    public void forEachUnusual(Consumer<PackageDraft> action) {
        for (int number : unusual) action.accept(new PackageRecord(number).unlocated());
    }

    @Override
    public List<PackageData> packages() {
        return packages;
    }

    @Override
    public void forEachProvide(String name, ObjIntConsumer<Dependency> action) {
        provides.forEach(name, (entry, owner) -> action.accept(entry.dependency(), owner));
    }

    @Override
    public void forEachObsoleter(String name, IntConsumer action) {
        obsoletes.forEach(name, (entry, owner) -> action.accept(owner));
    }

    @Override
    public void forEachOwner(Set<String> wanted, ObjIntConsumer<String> action) {
        for (String path : wanted) paths.forEach(path, (entry, owner) -> action.accept(path, owner));
    }

    @Override
    public Collection<String> namedPaths() {
        return namedPaths;
    }
}
