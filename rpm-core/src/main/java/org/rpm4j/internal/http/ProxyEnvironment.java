package org.rpm4j.internal.http;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the proxy environment variables by libcurl's rules, which are dnf's. */
public record ProxyEnvironment(Map<String, String> variables) {
    /**
     * The system property that enables the variables. The rpm4j command sets it, to honour them like other command-line
     * tools.
     */
    public static final String PROPERTY = "rpm4j.proxyFromEnvironment";

    private static final String IPV4 = "((25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9])(\\.(?=.)|$)){4}";
    private static final String IPV6 = "[0-9a-f:][0-9a-f.:]*:[0-9a-f.:]*";

    static ProxyEnvironment current() {
        return new ProxyEnvironment(Boolean.getBoolean(PROPERTY) ? System.getenv() : Map.of());
    }

    /**
     * Returns the proxy for a URL's scheme, or else all_proxy. HTTP_PROXY is not read, because a CGI request can set
     * it.
     */
    public Optional<String> proxyFor(URI uri) {
        String name = uri.getScheme().toLowerCase(Locale.ROOT) + "_proxy";
        return first(name, name.equals("http_proxy") ? name : "HTTPS_PROXY", "all_proxy", "ALL_PROXY");
    }

    /** Returns whether no_proxy exempts a URL's host, by name, parent domain, address or CIDR range. */
    public boolean bypasses(URI uri) {
        String list = first("no_proxy", "NO_PROXY").orElse("").toLowerCase(Locale.ROOT);
        String host = Urls.host(uri).toLowerCase(Locale.ROOT).replaceAll("^\\[|[\\].]$", "");
        Optional<byte[]> address = address(host);
        return list.equals("*")
                || Stream.of(list.split("[,\\s]+", -1))
                        .filter(entry -> !entry.isEmpty())
                        .anyMatch(entry -> address.isPresent()
                                ? isInRange(address.get(), entry)
                                : ("." + host).endsWith("." + entry.replaceAll("^\\.|\\.$", "")));
    }

    private Optional<String> first(String... names) {
        return Stream.of(names)
                .map(name -> variables.getOrDefault(name, "").strip())
                .filter(value -> !value.isEmpty())
                .findFirst();
    }

    private static boolean isInRange(byte[] address, String range) {
        String[] parts = range.split("/", 2);
        Optional<byte[]> network = address(parts[0]).filter(bytes -> bytes.length == address.length);
        if (network.isEmpty() || (parts.length > 1 && !parts[1].matches("[0-9]{1,3}"))) return false;
        int hostBits = parts.length > 1 ? address.length * Byte.SIZE - Integer.parseInt(parts[1]) : 0;
        return hostBits >= 0
                && new BigInteger(1, address)
                                .xor(new BigInteger(1, network.get()))
                                .bitLength()
                        <= hostBits;
    }

    /** Parses an IP address. The patterns admit only literals, so no name is looked up. */
    private static Optional<byte[]> address(String text) {
        if (!text.matches(IPV4) && !text.matches(IPV6)) return Optional.empty();
        try {
            return Optional.of(InetAddress.getByName(text).getAddress());
        } catch (UnknownHostException malformed) {
            return Optional.empty();
        }
    }
}
