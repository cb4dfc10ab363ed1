package org.rpm4j.internal.http;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.io.BlockStream;

/**
 * The final response to a request. Before Java 20, HttpURLConnection takes an interim (1xx) response for the final one,
 * and returns the rest as its body. The final response is then read from there.
 */
final class Response {
    private static final int MAX_HEAD_BYTES = 64 << 10;
    private static final int MAX_INTERIM = 32;
    private static final Pattern STATUS_LINE = Pattern.compile("HTTP/1\\.[01] ([0-9]{3})( .*)?");

    private final HttpURLConnection connection;
    private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private @Nullable InputStream afterInterim;
    private final boolean interim;
    private int status;

    Response(HttpURLConnection connection) throws IOException {
        this.connection = connection;
        status = connection.getResponseCode();
        interim = status / 100 == 1;
        if (!interim) return;
        InputStream in = connection.getInputStream();
        for (int count = 0; status / 100 == 1; count++) {
            if (count == MAX_INTERIM) throw new IOException("more than " + MAX_INTERIM + " interim responses");
            readHead(in);
        }
        afterInterim = header("Transfer-Encoding").equalsIgnoreCase("chunked")
                ? new ChunkedBody(in)
                : new SizedBody(in, length());
    }

    private void readHead(InputStream in) throws IOException {
        Matcher first = STATUS_LINE.matcher(readLine(in));
        if (!first.matches()) throw new IOException("the response is not HTTP");
        status = Integer.parseInt(first.group(1));
        headers.clear();
        int size = 0;
        for (String line = readLine(in); !line.isEmpty(); line = readLine(in)) {
            size += line.length();
            if (size > MAX_HEAD_BYTES) throw new IOException("the response's headers are too long");
            String[] parts = line.split(":", 2);
            if (parts.length == 2) headers.put(parts[0], parts[1]);
        }
    }

    private static String readLine(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0) throw new EOFException("the connection ended too early");
            if (line.length() == MAX_HEAD_BYTES) throw new IOException("a line of the response is too long");
            if (c != '\r') line.append((char) c);
        }
        return line.toString();
    }

    int status() {
        return status;
    }

    /** Returns a header's value, or "" if it is absent. */
    String header(String name) {
        return Objects.requireNonNullElse(interim ? headers.get(name) : connection.getHeaderField(name), "")
                .strip();
    }

    /** Returns a date header in milliseconds since the epoch, or 0. After an interim response it is always 0. */
    long date(String name) {
        return interim ? 0 : connection.getHeaderFieldDate(name, 0);
    }

    /** Returns the Content-Length, or -1 if there is none. */
    long length() {
        String text = header("Content-Length");
        return text.matches("[0-9]{1,18}") ? Long.parseLong(text) : -1;
    }

    InputStream body() throws IOException {
        if (afterInterim != null) return afterInterim;
        return Objects.requireNonNullElse(
                status < 400 ? connection.getInputStream() : connection.getErrorStream(),
                InputStream.nullInputStream());
    }

    /** A body that ends after a number of bytes or, if that is negative, with the connection. */
    private static final class SizedBody extends BlockStream {
        private final InputStream in;
        private long left;

        SizedBody(InputStream in, long length) {
            this.in = in;
            left = length < 0 ? Long.MAX_VALUE : length;
        }

        @Override
        protected int fill(byte[] bytes, int offset, int length) throws IOException {
            int count = left == 0 ? -1 : in.read(bytes, offset, (int) Math.min(length, left));
            left -= Math.max(0, count);
            return count;
        }
    }

    /** A body in the chunked transfer coding of RFC 9112. */
    private static final class ChunkedBody extends BlockStream {
        private final InputStream in;
        private long left;
        private boolean ended;

        ChunkedBody(InputStream in) {
            this.in = in;
        }

        @Override
        protected int fill(byte[] bytes, int offset, int length) throws IOException {
            if (left == 0 && !ended) {
                String size = readLine(in).replaceFirst(";.*", "").strip();
                if (!size.matches("\\p{XDigit}{1,15}")) throw new IOException("a chunk has no valid size");
                left = Long.parseLong(size, 16);
                ended = left == 0;
            }
            if (ended) return -1;
            int count = in.read(bytes, offset, (int) Math.min(length, left));
            if (count < 0) throw new EOFException("the connection ended inside a chunk");
            left -= count;
            if (left == 0) readLine(in);
            return count;
        }
    }
}
