package org.rpm4j.internal.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.ByteBuffer;
import org.rpm4j.internal.text.TextFiles;

/** One call of an API, with its answer whatever the status. It follows no redirect, and is not tried again. */
public record Exchange(int status, ByteBuffer body) {
    private static final int MAX_BYTES = 128 << 20;

    public static Exchange send(String method, URI uri, byte[] content, Http http) throws IOException {
        HttpURLConnection connection = Download.connect(uri, http);
        try {
            Download.logIn(connection, uri);
            connection.setRequestMethod(method);
            if (!method.equals("GET")) {
                connection.setRequestProperty("Content-Type", "application/xml");
                connection.setDoOutput(true);
                // In this mode the JDK never sends a request a second time by itself.
                connection.setFixedLengthStreamingMode(content.length);
                try (OutputStream out = connection.getOutputStream()) {
                    out.write(content);
                }
            }
            int status = connection.getResponseCode();
            InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream();
            return new Exchange(
                    status,
                    ByteBuffer.wrap(
                            in == null ? new byte[0] : TextFiles.readAtMost(in, Urls.redacted(uri), MAX_BYTES)));
        } catch (IOException e) {
            throw Download.explain(Urls.redacted(uri), "", http.limits(), e);
        } finally {
            connection.disconnect();
        }
    }
}
