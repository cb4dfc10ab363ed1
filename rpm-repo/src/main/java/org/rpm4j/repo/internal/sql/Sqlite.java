package org.rpm4j.repo.internal.sql;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.internal.io.TemporaryFiles;

/** Opens SQLite files through whatever JDBC driver is there, so that this module builds and runs without one. */
public final class Sqlite {
    private Sqlite() {}

    @FunctionalInterface
    public interface Work {
        void run(Connection database) throws SQLException, IOException;
    }

    @FunctionalInterface
    public interface Row {
        /** Takes a row's values by column name; "" for null and for a column that the table lacks. */
        void accept(UnaryOperator<String> column) throws IOException;
    }

    /** Connects with the parameters of an SQLite URI, such as {@code mode=ro}. */
    public static Connection connect(Path file, String parameters, String name) throws IOException, SQLException {
        String url = "jdbc:sqlite:" + file.toAbsolutePath().toUri() + "?" + parameters;
        Driver driver;
        try {
            driver = DriverManager.getDriver(url);
        } catch (SQLException e) {
            throw missing(name, e);
        }
        try {
            return driver.connect(url, new Properties());
        } catch (LinkageError e) {
            requireTemporaryFolder(name);
            throw missing(name, e);
        } catch (SQLException e) {
            // SQLite's own errors have a code. One without is the driver's, which could not load its library.
            if (e.getErrorCode() != 0 || e.getCause() == null) throw e;
            requireTemporaryFolder(name);
            throw HostFailures.nativeLibrary(
                    name, "reading SQLite", "sqlite-jdbc", temporaryFolder().toString(), e);
        }
    }

    private static IOException missing(String name, Throwable cause) {
        return HostFailures.dependency(name, "reading SQLite", "org.xerial:sqlite-jdbc", cause);
    }

    private static Path temporaryFolder() {
        return Path.of(System.getProperty("org.sqlite.tmpdir", System.getProperty("java.io.tmpdir")));
    }

    private static void requireTemporaryFolder(String name) throws IOException {
        if (!Files.isDirectory(temporaryFolder()) || !Files.isWritable(temporaryFolder()))
            throw HostFailures.temporaryDirectory(name, temporaryFolder().toString(), null);
    }

    /** Copies a database out of a stream, works on it and removes the copy. */
    public static void read(MetadataStream in, Work work) throws IOException {
        Path copy = TemporaryFiles.create(in.name, ".sqlite");
        try {
            try (OutputStream out = TemporaryFiles.append(copy, in.name)) {
                in.transferTo(out);
            }
            try (Connection database = connect(copy, "mode=ro&immutable=1", in.name)) {
                work.run(database);
            }
        } catch (SQLException e) {
            throw new RpmFormatException(in.name, "the SQLite database is truncated or damaged: " + e.getMessage());
        } finally {
            Files.delete(copy);
        }
    }

    /**
     * Visits the rows of a table, and returns false if there is none. A view or a computed column could run for ever,
     * so neither counts.
     */
    public static boolean forEach(Connection database, String table, Row row) throws SQLException, IOException {
        Map<String, Integer> columns = new HashMap<>();
        try (PreparedStatement stored = database.prepareStatement(
                "SELECT c.name FROM pragma_table_list(?1) t, pragma_table_xinfo(?1) c WHERE t.type"
                        + " = 'table' AND c.hidden = 0")) {
            stored.setString(1, table);
            try (ResultSet names = stored.executeQuery()) {
                while (names.next()) {
                    if (names.getString(1).matches("\\w+")) columns.put(names.getString(1), columns.size() + 1);
                }
            }
        }
        if (columns.isEmpty()) return false;
        String list = columns.keySet().stream()
                .sorted(Comparator.comparing(columns::get))
                .map(name -> '"' + name + '"')
                .collect(Collectors.joining(", "));
        String[] values = new String[columns.size() + 1];
        try (Statement statement = database.createStatement();
                ResultSet rows = statement.executeQuery("SELECT " + list + " FROM " + table + " NOT INDEXED")) {
            while (rows.next()) {
                for (int i = 1; i < values.length; i++) values[i] = rows.getString(i);
                row.accept(name -> Objects.requireNonNullElse(values[columns.getOrDefault(name, 0)], ""));
            }
        }
        return true;
    }
}
