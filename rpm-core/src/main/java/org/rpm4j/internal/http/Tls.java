package org.rpm4j.internal.http;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.io.Failures;

/**
 * Immutable TLS settings: the trusted CA certificates and an optional client certificate. The files are read when a
 * connection is opened.
 */
public final class Tls {
    /** The JVM's TLS settings, plus the CA certificates in SSL_CERT_FILE. */
    public static final Tls DEFAULT = new Tls(null, null, null, true);

    private static final int DNS_NAME = 2;

    private final @Nullable Path caCertificates;
    private final @Nullable Path certificate;
    private final @Nullable Path key;
    private final boolean verify;

    private Tls(@Nullable Path caCertificates, @Nullable Path certificate, @Nullable Path key, boolean verify) {
        this.caCertificates = caCertificates;
        this.certificate = certificate;
        this.key = key;
        this.verify = verify;
    }

    public Tls withCaCertificates(Path file) {
        return new Tls(file, certificate, key, verify);
    }

    public Tls withClient(Path certificateFile, Path keyFile) {
        return new Tls(caCertificates, certificateFile, keyFile, verify);
    }

    /** Returns a copy that skips certificate and host name verification, for a repository with {@code sslverify=0}. */
    public Tls unverified() {
        return new Tls(caCertificates, certificate, key, false);
    }

    void apply(HttpsURLConnection connection) throws IOException {
        if (!verify) {
            connection.setHostnameVerifier((host, session) -> true);
        } else if (connection.getURL().getHost().contains("_")) {
            connection.setHostnameVerifier(Tls::matchesDnsName);
        }
        String extra = System.getenv().getOrDefault("SSL_CERT_FILE", "");
        if (caCertificates == null && certificate == null && verify && extra.isEmpty()) return;
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(identity(), verify ? trust(extra) : new TrustManager[] {new TrustAllManager()}, null);
            connection.setSSLSocketFactory(context.getSocketFactory());
        } catch (GeneralSecurityException e) {
            throw new IOException("cannot set up TLS: " + Failures.reason(e), e);
        }
    }

    /**
     * Returns whether a DNS name in the server's certificate equals the host. For a host name with an underscore, the
     * JDK validates the chain but refuses to match the name.
     */
    private static boolean matchesDnsName(String host, SSLSession session) {
        try {
            Collection<List<?>> names =
                    ((X509Certificate) session.getPeerCertificates()[0]).getSubjectAlternativeNames();
            return names != null
                    && names.stream()
                            .anyMatch(name -> name.get(0).equals(DNS_NAME)
                                    && host.equalsIgnoreCase(name.get(1).toString()));
        } catch (IOException | GeneralSecurityException e) {
            return false;
        }
    }

    private KeyManager @Nullable [] identity() throws IOException, GeneralSecurityException {
        if (certificate == null || key == null) return null;
        List<Certificate> chain = PemFiles.certificates(certificate);
        char[] password = "unused".toCharArray();
        KeyStore store = emptyStore();
        store.setKeyEntry(
                "client", PemFiles.privateKey(key, chain.get(0)), password, chain.toArray(Certificate[]::new));
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, password);
        return factory.getKeyManagers();
    }

    private TrustManager[] trust(String extra) throws IOException, GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        List<Certificate> trusted = new ArrayList<>();
        if (caCertificates != null) {
            trusted.addAll(PemFiles.certificates(caCertificates));
        } else {
            factory.init((KeyStore) null);
            trusted.addAll(List.of(((X509TrustManager) factory.getTrustManagers()[0]).getAcceptedIssuers()));
            if (!extra.isEmpty() && Files.exists(Path.of(extra))) trusted.addAll(PemFiles.certificates(Path.of(extra)));
        }
        KeyStore store = emptyStore();
        for (int i = 0; i < trusted.size(); i++) store.setCertificateEntry("authority" + i, trusted.get(i));
        factory.init(store);
        return factory.getTrustManagers();
    }

    private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }

    private static final class TrustAllManager implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String type) {}

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String type) {}

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }
}
