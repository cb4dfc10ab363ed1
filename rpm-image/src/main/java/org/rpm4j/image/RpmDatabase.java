package org.rpm4j.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.rpm4j.dependency.Expression;
import org.rpm4j.header.EntryType;
import org.rpm4j.header.HeaderEntry;
import org.rpm4j.header.HeaderTag;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.internal.io.TemporaryFiles;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.sql.Sql;
import org.rpm4j.repo.internal.sql.Sqlite;

/** Writes an rpmdb.sqlite. rpm answers queries from the index tables alone, so each of them is filled. */
final class RpmDatabase {
    private static final List<Index> INDEXES = List.of(
            new Index("Name", Tag.NAME),
            new Index("Basenames", Tag.BASE_NAMES),
            new Index("Group", Tag.GROUP),
            new Index("Requirename", Tag.REQUIRE_NAME),
            new Index("Providename", Tag.PROVIDE_NAME),
            new Index("Conflictname", Tag.CONFLICT_NAME),
            new Index("Obsoletename", Tag.OBSOLETE_NAME),
            new Index("Triggername", Tag.TRIGGER_NAME),
            new Index("Dirnames", Tag.DIR_NAMES),
            new Index("Installtid", Tag.INSTALL_TID),
            new Index("Sigmd5", SignatureTag.MD5),
            new Index("Sha1header", SignatureTag.SHA1),
            new Index("Filetriggername", Tag.FILE_TRIGGER_NAME),
            new Index("Transfiletriggername", Tag.TRANS_FILE_TRIGGER_NAME),
            new Index("Recommendname", Tag.RECOMMEND_NAME),
            new Index("Suggestname", Tag.SUGGEST_NAME),
            new Index("Supplementname", Tag.SUPPLEMENT_NAME),
            new Index("Enhancename", Tag.ENHANCE_NAME));

    private record Index(String table, HeaderTag<?> tag) {
        boolean isBinary() {
            return tag.type() == EntryType.INT32 || tag.type() == EntryType.BINARY;
        }
    }

    /** A row of an index. {@code position} is that of the key in the tag's array. */
    private record Key(Object value, long position) {}

    private RpmDatabase() {}

    /** Writes the records. Those without an installation id yet get {@code time}. */
    static void write(Path file, List<InstalledRecord> records, long time, ByteOrder order) throws IOException {
        // Without a journal the file is complete on its own, and a reader needs no right to write beside it.
        try (Connection database =
                Sqlite.connect(file, "journal_mode=OFF&synchronous=OFF", "the image's rpm database")) {
            database.setAutoCommit(false);
            Sql sql = new Sql(database);
            sql.run("CREATE TABLE 'Packages' (hnum INTEGER PRIMARY KEY AUTOINCREMENT, blob BLOB NOT NULL)");
            for (InstalledRecord record : records)
                sql.run(
                        "INSERT INTO Packages VALUES (?, ?)",
                        record.number(),
                        record.blob().array());
            for (Index index : INDEXES) fill(sql, index, records, time, order);
            database.commit();
        } catch (SQLException e) {
            throw HostFailures.temporaryDirectory(
                    "the image's rpm database", TemporaryFiles.directory(), new IOException(e));
        }
    }

    private static void fill(Sql sql, Index index, List<InstalledRecord> records, long time, ByteOrder order)
            throws SQLException {
        String table = "'" + index.table() + "'";
        sql.run(
                "CREATE TABLE " + table + " (key '" + (index.isBinary() ? "BLOB" : "TEXT")
                        + "' NOT NULL, hnum INTEGER NOT NULL, idx INTEGER NOT NULL, FOREIGN KEY (hnum) REFERENCES 'Packages'(hnum))");
        try (PreparedStatement insert =
                sql.connection().prepareStatement("INSERT INTO " + table + " VALUES (?, ?, ?)")) {
            for (InstalledRecord record : records) {
                for (Key key : keysOf(index.tag(), record.rpm(), time, order)) {
                    insert.setObject(1, key.value());
                    insert.setLong(2, record.number());
                    insert.setLong(3, key.position());
                    insert.addBatch();
                }
                insert.executeBatch();
            }
        }
        if (!index.isBinary()) sql.run("CREATE INDEX '" + index.table() + "_key_idx' ON " + table + "(key ASC)");
        if (index.tag().type() == EntryType.STRING_ARRAY)
            sql.run("CREATE INDEX '" + index.table() + "_hnum_idx' ON " + table + "(hnum ASC)");
    }

    private static List<Key> keysOf(HeaderTag<?> tag, RpmMetadata rpm, long time, ByteOrder order) {
        if (tag.equals(Tag.INSTALL_TID))
            return List.of(new Key(
                    ByteBuffer.allocate(4)
                            .order(order)
                            .putInt(rpm.header()
                                    .get(Tag.INSTALL_TID)
                                    .orElse(time)
                                    .intValue())
                            .array(),
                    0));
        if (tag.equals(Tag.GROUP)) return List.of(new Key(rpm.group().orElse("Unknown"), 0));
        Optional<HeaderEntry> entry =
                (tag instanceof SignatureTag ? rpm.signatureHeader() : rpm.header()).entry(tag.number());
        if (entry.isEmpty()) return List.of();
        if (!entry.get().type().isText())
            return List.of(new Key(PackageText.bytes(entry.get().bytes()), 0));
        List<String> names = entry.get().strings();
        List<Long> flags = tag.equals(Tag.REQUIRE_NAME)
                ? rpm.header().get(Tag.REQUIRE_FLAGS).orElse(List.of())
                : List.of();
        List<Long> scripts = (tag.equals(Tag.FILE_TRIGGER_NAME)
                        ? rpm.header().get(Tag.FILE_TRIGGER_INDEX)
                        : tag.equals(Tag.TRANS_FILE_TRIGGER_NAME)
                                ? rpm.header().get(Tag.TRANS_FILE_TRIGGER_INDEX)
                                : Optional.<List<Long>>empty())
                .orElse(List.of());
        List<Key> keys = new ArrayList<>();
        Set<String> triggered = new HashSet<>();
        for (int i = 0; i < names.size(); i++) {
            if (i < flags.size()
                    && DependencyFlags.isOnlyForInstalling(flags.get(i).intValue())) continue;
            if (tag.equals(Tag.TRIGGER_NAME) && !triggered.add(names.get(i))) continue;
            keys.add(new Key(names.get(i), i < scripts.size() ? scripts.get(i) : i));
            if (names.get(i).startsWith("(") && !tag.equals(Tag.BASE_NAMES)) {
                for (String inner : namesIn(names.get(i))) keys.add(new Key(inner, i));
            }
        }
        return keys;
    }

    /** Returns the names in a rich dependency. rpm marks with "!" those whose presence can make it apply. */
    private static Set<String> namesIn(String rich) {
        Set<String> names = new TreeSet<>();
        try {
            collect(Expression.parse(rich), false, names);
        } catch (IllegalArgumentException malformed) {
            return Set.of();
        }
        return names;
    }

    private static void collect(Expression expression, boolean negated, Set<String> names) {
        if (expression instanceof Expression.Simple simple) {
            names.add((negated ? "!" : "") + simple.dependency().name());
        } else if (expression instanceof Expression.Conditional conditional) {
            collect(conditional.subject(), negated, names);
            collect(conditional.condition(), !negated, names);
            conditional.otherwise().ifPresent(other -> {
                collect(conditional.condition(), negated, names);
                collect(other, negated, names);
            });
        } else {
            expression.operands().forEach(operand -> collect(operand, negated, names));
        }
    }
}
