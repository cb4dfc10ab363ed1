package org.rpm4j.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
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
    void socksHasItsOwnPortAndHostsHaveNoCase() {
        assertThat(ProxyServer.parse("SOCKS5://localhost").messageSuffix()).endsWith("localhost:1080");
        assertThat(ProxyServer.urlFor(
                        URI.create("http://Repo.example/"), Map.of("http_proxy", "p", "no_proxy", "repo.EXAMPLE")))
                .isEmpty();
    }

    @Test
    void damagedCertificateIsNamed(@TempDir Path work) throws IOException {
        Path file = Files.writeString(
                work.resolve("ca.pem"), "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----");
        assertThatThrownBy(() -> PemFiles.certificates(file)).hasMessageContainingAll("ca.pem", "damaged");
    }
}
