package org.rpm4j.internal.http;

import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.ByteBuffer;
import org.rpm4j.internal.text.TextFiles;

/**
 * The status and body of one HTTP API call, including error responses. Redirects are not followed and the request is
 * not retried.
 */
public record Exchange(int status, ByteBuffer body) {
    private static final int MAX_BYTES = 128 << 20;

    public static Exchange send(String method, URI uri, byte[] content, Http http) throws IOException {
        HttpURLConnection connection = Download.connect(uri, http);
        try {
            Download.addBasicAuth(connection, uri);
            connection.setRequestMethod(method);
            if (!method.equals("GET")) {
                connection.setRequestProperty("Content-Type", "application/xml");
                connection.setDoOutput(true);
                // In fixed-length streaming mode, the JDK never resends a request automatically.
                connection.setFixedLengthStreamingMode(content.length);
                try (OutputStream out = connection.getOutputStream()) {
                    out.write(content);
                }
            }
            Response response = new Response(connection);
            return new Exchange(
                    response.status(),
                    ByteBuffer.wrap(TextFiles.readAtMost(response.body(), Urls.redacted(uri), MAX_BYTES)));
        } catch (IOException e) {
            throw Download.explain(Urls.redacted(uri), "", http.limits(), e);
        } finally {
            connection.disconnect();
        }
    }
}
