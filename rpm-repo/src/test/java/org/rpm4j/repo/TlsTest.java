package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;
import org.rpm4j.testkit.TestServer;

class TlsTest {
    @TempDir
    Path work;

    @ParameterizedTest
    @ValueSource(strings = {"rsa:2048", "ec -pkeyopt ec_paramgen_curve:P-256"})
    void privateCaAndClientCertificate(String keyType) throws Exception {
        TestData.program("openssl");
        Run made = Run.of(
                "sh",
                "-ec",
                "cd \"$0\"; openssl req -x509 -nodes -newkey " + keyType
                        + " -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout new.key -out cert.pem;"
                        + " openssl pkey -traditional -in new.key -out old.key; openssl pkcs12 -export -in cert.pem -inkey new.key -passout pass:p -out server.p12",
                work);
        assertThat(made.status()).as(made.err()).isZero();
        HttpsServer server = serve(TestRepo.of("a").writeTo(work.resolve("r")));
        try {
            String base =
                    "[r]\nbaseurl=https://localhost:" + server.getAddress().getPort() + "/\n";
            String authority = "sslcacert=" + work.resolve("cert.pem") + "\n";
            String client = "sslclientcert=" + work.resolve("cert.pem") + "\nsslclientkey=" + work;
            for (String good : List.of(
                    authority + client + "/new.key",
                    authority + client + "/old.key",
                    "sslverify=0\n" + client + "/new.key"))
                assertThat(load(base + good)).hasSize(1);
            for (String bad : List.of(authority, client + "/new.key"))
                assertThatThrownBy(() -> load(base + bad)).isInstanceOf(IOException.class);
        } finally {
            server.stop(0);
        }
    }

    private List<Repository> load(String text) throws IOException {
        return DnfConfig.read(Files.writeString(work.resolve("a.repo"), text))
                .loader(Repository.loader().attempts(1))
                .load();
    }

    private HttpsServer serve(Path directory) throws Exception {
        KeyStore store = KeyStore.getInstance(work.resolve("server.p12").toFile(), "p".toCharArray());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(store, "p".toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(context) {
            @Override
            public void configure(HttpsParameters parameters) {
                SSLParameters strict = context.getDefaultSSLParameters();
                strict.setNeedClientAuth(true);
                parameters.setSSLParameters(strict);
            }
        });
        server.createContext("/", exchange -> {
            try (exchange) {
                TestServer.files(directory).handle(exchange);
            }
        });
        server.start();
        return server;
    }
}
