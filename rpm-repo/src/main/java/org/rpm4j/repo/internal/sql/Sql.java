package org.rpm4j.repo.internal.sql;

import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs statements with parameters on one connection. */
public record Sql(Connection connection) {
    @FunctionalInterface
    public interface Row {
        void accept(ResultSet row) throws SQLException, IOException;
    }

    static PreparedStatement bind(PreparedStatement statement, @Nullable Object... values) throws SQLException {
        for (int i = 0; i < values.length; i++) statement.setObject(i + 1, values[i]);
        return statement;
    }

    /** Executes a statement and returns the number of rows that it changed. */
    public int run(String statement, @Nullable Object... values) throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(statement)) {
            bind(prepared, values).execute();
            return prepared.getUpdateCount();
        }
    }

    public void forEach(String query, List<?> values, Row action) throws SQLException, IOException {
        try (PreparedStatement prepared = connection.prepareStatement(query);
                ResultSet rows = bind(prepared, values.toArray()).executeQuery()) {
            while (rows.next()) action.accept(rows);
        }
    }

    /** Executes a query and returns the first column of its first row, or 0 if there is no row. */
    public long number(String query, Object... values) throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(query);
                ResultSet rows = bind(prepared, values).executeQuery()) {
            return rows.next() ? rows.getLong(1) : 0;
        }
    }
}
