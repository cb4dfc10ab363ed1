package org.rpm4j.internal.http;

import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An HTTP or SOCKS proxy, with optional credentials. */
public final class ProxyServer {
    /**
     * The system property that enables the proxy environment variables. The rpm4j command sets it, to honour them like
     * other command-line tools.
     */
    public static final String FROM_ENVIRONMENT = "rpm4j.proxyFromEnvironment";

    private static final String FORM = "a proxy must be given as http://HOST:PORT or socks5://HOST:PORT";
    private static final int HTTP_PORT = 80;
    private static final int SOCKS_PORT = 1080;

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
        int port = Urls.port(uri, socks ? SOCKS_PORT : HTTP_PORT);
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

    /**
     * Returns the proxy that http_proxy, https_proxy and no_proxy select for a URL. Loopback hosts are never proxied.
     */
    public static Optional<String> urlFor(URI uri, Map<String, String> environment) {
        UnaryOperator<String> setting = name -> environment
                .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
                .strip();
        String host = "." + Urls.host(uri).toLowerCase(Locale.ROOT);
        boolean direct = host.matches("\\.(localhost|127(\\.[0-9]+){3}|\\[::1])")
                || Arrays.stream(setting.apply("no_proxy")
                                .toLowerCase(Locale.ROOT)
                                .split(",", -1))
                        .map(String::strip)
                        .anyMatch(entry -> entry.equals("*")
                                || (!entry.isEmpty() && host.endsWith(entry.startsWith(".") ? entry : "." + entry)));
        return Optional.of(setting.apply(uri.getScheme().toLowerCase(Locale.ROOT) + "_proxy"))
                .filter(url -> !direct && !url.isEmpty());
    }

    /**
     * Makes a connection respond once to this proxy's authentication challenge. The credentials are not used for a
     * server's challenge.
     */
    void authenticate(HttpURLConnection connection) {
        if (credentials == null) return;
        String[] parts = credentials.split(":", 2);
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
