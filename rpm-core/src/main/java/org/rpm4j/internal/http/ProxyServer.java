package org.rpm4j.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An HTTP or SOCKS proxy, with optional credentials. */
public final class ProxyServer {

    private static final String FORM = "a proxy must be given as http://HOST:PORT or socks5://HOST:PORT";

    /** libcurl's default for every kind of proxy. */
    private static final int DEFAULT_PORT = 1080;

    final Proxy proxy;
    private final @Nullable String credentials;

    private ProxyServer(Proxy proxy, @Nullable String credentials) {
        this.proxy = proxy;
        this.credentials = credentials;
    }

    public static ProxyServer of(Proxy proxy) {
        return new ProxyServer(proxy, null);
    }

    /** Parses {@code [SCHEME://][USER:PASSWORD@]HOST[:PORT]}. */
    public static ProxyServer parse(String url) {
        return at(uriOf(url));
    }

    /** Parses a proxy URL, adding {@code http://} if it has no scheme. */
    public static URI uriOf(String url) {
        if (url.strip().matches("(.*://)?")) throw new IllegalArgumentException(FORM);
        return Urls.parse(url.contains("://") ? url : "http://" + url.strip());
    }

    public static ProxyServer at(URI uri) {
        String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
        boolean socks = scheme.startsWith("socks");
        int port = Urls.port(uri, DEFAULT_PORT);
        if (Urls.host(uri).isEmpty() || port > 0xffff || !(socks || scheme.equals("http")))
            throw new IllegalArgumentException(FORM);
        if (socks && Urls.credentials(uri).isPresent())
            throw new IllegalArgumentException("only an http proxy can have a password");
        return new ProxyServer(
                new Proxy(
                        socks ? Proxy.Type.SOCKS : Proxy.Type.HTTP,
                        InetSocketAddress.createUnresolved(Urls.host(uri), port)),
                Urls.credentials(uri).orElse(null));
    }

    /** Returns the text that names this proxy after a URL in an error message, since the proxy may be the cause. */
    String messageSuffix() {
        return proxy.address() instanceof InetSocketAddress at
                ? " through the proxy " + at.getHostString() + ":" + at.getPort()
                : "";
    }

    /** Returns a copy that logs in with {@code USER:PASSWORD}, unless the proxy's URL has its own. */
    ProxyServer withDefaultCredentials(@Nullable String fallback) {
        return credentials != null ? this : new ProxyServer(proxy, fallback);
    }

    /**
     * Makes a connection respond once to this proxy's authentication challenge. The credentials are not used for a
     * server's challenge.
     */
    void authenticate(HttpURLConnection connection) {
        if (credentials == null) return;
        // The JDK encodes each character as one byte, and libcurl sends UTF-8.
        String[] parts = new String(credentials.getBytes(UTF_8), ISO_8859_1).split(":", 2);
        connection.setAuthenticator(new Authenticator() {
            private boolean asked;

            @Override
            protected @Nullable PasswordAuthentication getPasswordAuthentication() {
                if (asked || getRequestorType() != RequestorType.PROXY) return null;
                asked = true;
                return new PasswordAuthentication(parts[0], parts[1].toCharArray());
            }
        });
    }
}
