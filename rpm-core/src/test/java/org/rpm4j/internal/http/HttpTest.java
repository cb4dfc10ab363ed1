package org.rpm4j.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.input.Limits;
import org.rpm4j.testkit.TestServer;

class HttpTest {
    private static final Http ONCE = Http.of(Limits.defaults()).withAttempts(1);

    /** Sends /b/c/d to a location, and answers any other request with its own URL. */
    private static TestServer redirecting(String location) throws IOException {
        return new TestServer(exchange -> {
            String asked = exchange.getRequestURI().toString();
            exchange.getResponseHeaders().set("Location", location);
            exchange.sendResponseHeaders(asked.equals("/b/c/d") ? 302 : 200, 0);
            exchange.getResponseBody().write(asked.getBytes(UTF_8));
        });
    }

    @ParameterizedTest
    @CsvSource({
        "g, /b/c/g",
        "../g, /b/g",
        "../../../../g, /g",
        "/./g, /g",
        "/a/b/.., /a/",
        "/a/../g?y/../x, /g?y/../x",
        "/a//g, /a//g",
        "?y, /b/c/d?y",
        "g?y#s, /b/c/g?y",
        "/a b?from=s3://key:id, /a%20b?from=s3://key:id"
    })
    void locationIsResolvedByRfc3986(String location, String expected) throws IOException {
        try (TestServer server = redirecting(location)) {
            assertThat(ONCE.read(server.uri("b/c/d"), 100)).asString(UTF_8).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({"d, more than 10 redirects", "file:///absent, refused a redirect to the scheme file"})
    void endlessOrLocalRedirectIsRefused(String location, String message) throws IOException {
        try (TestServer server = redirecting(location)) {
            assertThatThrownBy(() -> ONCE.read(server.uri("b/c/d"), 100)).hasMessageContaining(message);
        }
    }

    @Test
    void contentIsAskedForWithNoCodingAndMayComeFromAProxysCopy() throws IOException {
        try (TestServer server = new TestServer(exchange -> {
            exchange.sendResponseHeaders(203, 0);
            exchange.getResponseBody()
                    .write(String.valueOf(exchange.getRequestHeaders().getFirst("Accept-Encoding"))
                            .getBytes(UTF_8));
        })) {
            assertThat(ONCE.read(server.uri("a"), 100)).asString(UTF_8).isEqualTo("identity");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 | 2",
                "Sun, 06 Nov 1994 08:49:37 GMT | 2",
                "soon | 2",
                "3600 | 1",
                "99999999999999999999999 | 1",
                "Fri, 31 Dec 2100 23:59:59 GMT | 1",
                "Fri Dec 31 23:59:59 2100 | 1"
            })
    void serverThatAsksForALongPauseIsNotAskedAgain(String retryAfter, int requests) throws IOException {
        try (TestServer server = new TestServer(exchange -> {
            exchange.getResponseHeaders().set("Retry-After", retryAfter);
            exchange.sendResponseHeaders(503, -1);
        })) {
            assertThatThrownBy(() -> ONCE.withAttempts(2).read(server.uri("a"), 100))
                    .hasMessageContaining("HTTP 503");
            assertThat(server.requests()).hasSize(requests);
        }
    }

    @Test
    void failureNamesTheProxyButNotItsPassword() throws IOException {
        try (TestServer server = redirecting("g");
                TestServer mute = new TestServer(exchange -> {})) {
            String proxy = "localhost:" + mute.address().getPort();
            assertThatThrownBy(() ->
                            ONCE.withProxy(ProxyServer.parse("u:hush@" + proxy)).read(server.uri("a"), 100))
                    .hasMessageContaining("through the proxy " + proxy)
                    .hasMessageNotContaining("hush");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "http://", "ftp://localhost", "localhost:99999"})
    void malformedProxyIsRefusedWithTheRightForm(String address) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ProxyServer.parse(address))
                .withMessageContaining("http://HOST:PORT");
    }

    @Test
    void proxyPortDefaultsToThatOfLibcurl() {
        for (String proxy : List.of("SOCKS5://localhost", "localhost"))
            assertThat(ProxyServer.parse(proxy).messageSuffix()).endsWith("localhost:1080");
    }

    /** The expectations are those of CURLOPT_NOPROXY(3). */
    @ParameterizedTest
    @CsvSource({
        "Repo.example, repo.EXAMPLE, true",
        "a.b.example, .b.example, true",
        "aa.example, a.example, false",
        "localhost, x, false",
        "10.1.2.3, 10.0.0.0/8, true",
        "11.1.2.3, 10.0.0.0/8, false",
        "[::1], ::1, true",
        "any, *, true"
    })
    void noProxyFollowsLibcurl(String host, String list, boolean direct) {
        assertThat(new ProxyEnvironment(Map.of("NO_PROXY", list)).bypasses(URI.create("http://" + host + "/")))
                .isEqualTo(direct);
    }

    @Test
    void proxyVariablesFollowLibcurl() {
        ProxyEnvironment environment =
                new ProxyEnvironment(Map.of("HTTP_PROXY", "cgi", "HTTPS_PROXY", "secure", "ALL_PROXY", "all"));
        assertThat(environment.proxyFor(URI.create("http://a/"))).contains("all");
        assertThat(environment.proxyFor(URI.create("https://a/"))).contains("secure");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Content-Length: 2\r\n\r\nok", "Transfer-Encoding: chunked\r\n\r\n1\r\no\r\n1\r\nk\r\n0\r\n\r\n"
            })
    void interimResponsesAreSkipped(String rest) throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            FutureTask<byte[]> client = new FutureTask<>(() -> Http.of(Limits.defaults())
                    .read(URI.create("http://localhost:" + server.getLocalPort() + "/"), 100));
            new Thread(client).start();
            try (Socket socket = server.accept()) {
                assertThat(socket.getInputStream().read(new byte[4096])).isPositive();
                socket.getOutputStream()
                        .write(
                                ("HTTP/1.1 103 Early Hints\r\nLink: <a>\r\n\r\nHTTP/1.1 102 Processing\r\n\r\nHTTP/1.1 200 OK\r\n"
                                                + rest)
                                        .getBytes(UTF_8));
            }
            assertThat(client.get()).asString(UTF_8).isEqualTo("ok");
        }
    }

    @Test
    void messageKeepsThePublicPartsOfAQuery() {
        assertThat(Urls.forMessage(URI.create("https://u:p@h/list?repo=base-9&token=hush&hush")))
                .isEqualTo("https://h/list?repo=base-9&token=***&***");
    }

    @Test
    void damagedCertificateIsNamed(@TempDir Path work) throws IOException {
        Path file = Files.writeString(
                work.resolve("ca.pem"), "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----");
        assertThatThrownBy(() -> PemFiles.certificates(file)).hasMessageContainingAll("ca.pem", "damaged");
    }
}
