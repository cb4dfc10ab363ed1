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

/** Opens SQLite files through the JDBC driver found at run time, so that the driver is an optional dependency. */
public final class Sqlite {
    private Sqlite() {}

    @FunctionalInterface
    public interface Work {
        void run(Connection database) throws SQLException, IOException;
    }

    @FunctionalInterface
    public interface Row {
        /** Receives one row as a function from column name to value. NULL and missing columns yield "". */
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
            requireTemporaryDirectory(name);
            throw missing(name, e);
        } catch (SQLException e) {
            // SQLite's own errors have a code. One without a code comes from the driver, which could not load its
            // native library.
            if (e.getErrorCode() != 0 || e.getCause() == null) throw e;
            requireTemporaryDirectory(name);
            throw HostFailures.nativeLibrary(
                    name, "reading SQLite", "sqlite-jdbc", temporaryDirectory().toString(), e);
        }
    }

    private static IOException missing(String name, Throwable cause) {
        return HostFailures.dependency(name, "reading SQLite", "org.xerial:sqlite-jdbc", cause);
    }

    private static Path temporaryDirectory() {
        return Path.of(System.getProperty("org.sqlite.tmpdir", System.getProperty("java.io.tmpdir")));
    }

    private static void requireTemporaryDirectory(String name) throws IOException {
        if (!Files.isDirectory(temporaryDirectory()) || !Files.isWritable(temporaryDirectory()))
            throw HostFailures.temporaryDirectory(name, temporaryDirectory().toString(), null);
    }

    /** Copies a database from a stream to a temporary file, runs {@code work} on it, and deletes the file. */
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
     * Visits the rows of a table, and returns false if the table does not exist. Views and generated columns are
     * ignored, because evaluating them might never finish.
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
